#pragma once

#include <optional>

#include "stages/selection.h"
#include "unblink/analysis/meanings.h"

namespace unblink {

// The share of the localizations that is background, where it need not be fitted.
struct KnownBackground {
  Interval fraction;
  Origin origin = Origin::kGiven;
};

// As given, or as a background region shows it for `count` localizations in `area` (Jensen,
// Williamson and Hahn, 2022). Throws DataError if that region is about as dense as they are.
std::optional<KnownBackground> FindBackground(const Quantities& table, const Selection& selection,
                                              std::optional<double> given, double area,
                                              double count);

}  // namespace unblink
