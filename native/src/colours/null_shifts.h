#pragma once

#include <cstdint>
#include <vector>

#include "geometry/region.h"

namespace unblink::colours {

// Random shifts that part one colour from the other, and keep the arrangement of each. Their
// lengths are within the two limits, and each leaves a good part of `points` in the region. Empty
// if the region is too small for that.
std::vector<Point> DrawNullShifts(const std::vector<Point>& points, const Region& region,
                                  double shortest, double longest, int count, std::uint64_t seed);

}  // namespace unblink::colours
