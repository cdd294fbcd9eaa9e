#pragma once

#include <span>
#include <vector>

#include "base/runner.h"
#include "geometry/region.h"

namespace unblink {

// A judgement: it is fine enough for a cluster of ten, and varies by half among random points.
inline constexpr std::size_t kDensityNeighbours = 6;

// Around each point, per nm^2: one less than kDensityNeighbours, over the part of the region that
// lies within the farthest of them. For random points its mean is their density. There must be more
// points than that.
std::vector<double> NeighbourDensities(std::span<const Point> points, const Region& region,
                                       Runner& runner);

}  // namespace unblink
