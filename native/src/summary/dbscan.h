#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/runner.h"
#include "data/pattern.h"
#include "geometry/points.h"

namespace unblink {

// The clusters of Ester, Kriegel, Sander and Xu (1996), from 1 in the order of their first points,
// and 0 for noise. A core has `fewest` points within `radius`, itself included. A point that
// borders on several clusters joins that of the nearest core, so the order of the points is no
// matter. Distances take in the depths, if there are any.
std::vector<std::uint32_t> Dbscan(const Pattern& pattern, double radius, int fewest,
                                  Runner& runner);

// Of Hubert and Arabie (1985): 1 for equal partitions, and about 0 for unrelated ones. Each point
// with the label 0 is on its own.
double AdjustedRandIndex(std::span<const std::uint32_t> labels,
                         std::span<const std::uint32_t> other_labels);

}  // namespace unblink
