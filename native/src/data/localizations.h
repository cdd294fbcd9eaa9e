#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/runner.h"
#include "geometry/points.h"
#include "table/columns/quantities.h"

namespace unblink {

using Frame = std::int32_t;
// Leaves room to add two frame numbers in 32 bits.
inline constexpr Frame kLargestFrame = 1'000'000'000;

struct Localization : Point {
  double uncertainty = 1;  // As stated, in nm; 1 if the table states none.
  Frame frame = 0;
  std::uint32_t row = 0;  // In the input table.
};

// The first row that holds several detections, if the table has been merged.
std::optional<std::size_t> FirstMergedRow(const Quantities& table);

void SortFrames(std::vector<Frame>& frames);

// There must be at least one row.
double MedianUncertainty(const std::vector<Localization>& rows);

// The usable rows of the channel, sorted by frame and then by x, so that nothing computed from them
// depends on the table's row order. With no frame column, all are in frame 0. Adds to `warnings`.
std::vector<Localization> UsableRows(const Quantities& table, std::vector<std::string>& warnings,
                                     Runner& runner);

}  // namespace unblink
