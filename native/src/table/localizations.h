#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "geometry/points.h"
#include "table/quantities.h"

namespace unblink {

using Frame = std::int32_t;
// Leaves room to add two frame numbers in 32 bits.
inline constexpr Frame kLargestFrame = 1'000'000'000;

struct Localization : Point {
  double uncertainty = 1;  // As stated, in nm; 1 if the table states none.
  Frame frame = 0;
  std::uint32_t row = 0;  // In the input table.
};

// The usable rows of a table of unmerged localizations, sorted by frame and then by x, so that
// nothing computed from them depends on the table's row order. Adds to `warnings`.
std::vector<Localization> RawLocalizations(const Quantities& table,
                                           std::vector<std::string>& warnings);

}  // namespace unblink
