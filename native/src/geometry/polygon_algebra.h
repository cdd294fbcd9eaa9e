#pragma once

#include <optional>
#include <vector>

#include "geometry/region.h"

namespace unblink {

// Outlines as drawn, in either direction. They may cross themselves and each other. What they
// circle an odd number of times belongs to it, as in ImageJ.
using Shape = std::vector<Ring>;

// All that lies in any of the shapes. Crossings are rounded to a billionth of their extent. Throws
// DataError if there is no area, or if the outlines are hopelessly tangled.
Region Union(const std::vector<Shape>& shapes);

// The corners of the smallest convex outline around some points. Points in a line give only its
// ends.
Ring ConvexHull(const std::vector<Point>& points);

// Empty if the two share no area.
std::optional<Region> Intersection(const Region& region, const Rectangle& rectangle);

}  // namespace unblink
