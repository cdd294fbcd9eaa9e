#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

#include "geometry/points.h"

namespace unblink {

using Frame = std::int32_t;
// Leaves room to add two frame numbers in 32 bits.
inline constexpr Frame kLargestFrame = 1'000'000'000;

struct Localization : Point {
  double uncertainty = 1;  // As stated, in nm; 1 if the table states none.
  Frame frame = 0;
  std::uint32_t row = 0;  // In the input table.
};

// Rows that were set aside for one reason.
struct LeftOut {
  std::size_t rows = 0;
  std::uint32_t first_row = std::numeric_limits<std::uint32_t>::max();  // In the input table.
};

void SortFrames(std::vector<Frame>& frames);

// There must be at least one row.
double MedianUncertainty(const std::vector<Localization>& rows);

}  // namespace unblink
