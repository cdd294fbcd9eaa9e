#pragma once

#include <cstddef>
#include <vector>

#include "base/random.h"
#include "geometry/points.h"

namespace unblink {

// Each adds exactly `count` points inside `field`.
void AddRandomPoints(const Rectangle& field, std::size_t count, Random& random,
                     std::vector<Point>& points);

// Gaussian clusters of `per_cluster` points, the last one perhaps fewer. What would fall outside
// the field is mirrored back into it.
void AddClusters(const Rectangle& field, std::size_t count, std::size_t per_cluster, double spread,
                 Random& random, std::vector<Point>& points);

// Spread evenly along straight lines between random places.
void AddFibers(const Rectangle& field, std::size_t count, std::size_t fibers, Random& random,
               std::vector<Point>& points);

}  // namespace unblink
