#pragma once

#include <cstddef>
#include <vector>

#include "base/random.h"
#include "geometry/region.h"

namespace unblink {

// Each adds exactly `count` points inside `field`.
void AddRandomPoints(const Region& field, std::size_t count, Random& random,
                     std::vector<Point>& points);

// Gaussian clusters of `per_cluster` points, the last one perhaps fewer. A point that falls outside
// the field is drawn again.
void AddClusters(const Region& field, std::size_t count, double per_cluster, double spread,
                 Random& random, std::vector<Point>& points);

// Spread evenly along straight lines between random places.
void AddFibers(const Region& field, std::size_t count, std::size_t fibers, Random& random,
               std::vector<Point>& points);

}  // namespace unblink
