#pragma once

#include <optional>
#include <vector>

#include "geometry/region.h"

namespace unblink {

// Outlines as drawn, in either direction. What lies inside an odd number of them belongs to it.
using Shape = std::vector<Ring>;

// All that lies in any of the shapes. Throws DataError if an outline crosses itself or there is no
// area. An outline may touch itself at a corner, as a traced one does.
Region Union(const std::vector<Shape>& shapes);

// The corners of the smallest convex outline around some points. Points in a line give only its
// ends.
Ring ConvexHull(const std::vector<Point>& points);

// Empty if the two share no area.
std::optional<Region> Intersection(const Region& region, const Rectangle& rectangle);

}  // namespace unblink
