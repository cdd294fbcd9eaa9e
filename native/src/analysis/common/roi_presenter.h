#pragma once

#include "results/result_builder.h"
#include "stages/selection.h"

namespace unblink {

// Says what was left out of the regions' files, and what is assumed or doubted of their scale.
void PresentRoiReading(const Quantities& table, const Selection& selection, ResultBuilder& result);

}  // namespace unblink
