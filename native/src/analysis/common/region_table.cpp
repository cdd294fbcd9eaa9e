#include "analysis/common/region_table.h"

#include <cstddef>

namespace unblink {

std::vector<Ring> OutlinesIn(const Table& region) {
  std::vector<Ring> rings;
  if (region.rows() == 0) return rings;
  const Column::Numbers& outlines = region.numbers("outline");
  const Column::Numbers& xs = region.numbers("x [nm]");
  const Column::Numbers& ys = region.numbers("y [nm]");
  for (std::size_t row = 0; row < outlines.size(); ++row) {
    if (row == 0 || outlines[row] != outlines[row - 1]) rings.emplace_back();
    rings.back().push_back({xs[row], ys[row]});
  }
  return rings;
}

}  // namespace unblink
