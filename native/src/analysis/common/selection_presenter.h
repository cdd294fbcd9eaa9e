#pragma once

#include <string>

#include "analysis/common/session.h"
#include "stages/selection.h"

namespace unblink {

SelectionSettings SelectionOf(const CommonOptions& options);

// Says which rows were left out and why, and whether the sample drifts.
void PresentSelection(const Quantities& table, const Selection& selection, ResultBuilder& result);
void PresentUnusableRows(const Quantities& table, const LeftOut& rows, ResultBuilder& result);

// "x = 12 nm, y = 34 nm".
std::string PlaceText(const Point& point);

}  // namespace unblink
