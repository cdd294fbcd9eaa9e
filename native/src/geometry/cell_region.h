#pragma once

#include <optional>
#include <span>

#include "geometry/region.h"

namespace unblink {

// The part of `field` that cells cover, drawn a little inside their edges. Empty if they cover
// nearly all of it, or no outline shows.
//
// The outline must not follow clusters, or it would hide them. So the field is viewed in squares
// so large that about half of those near a typical point are occupied, and only gaps at least
// eight squares wide, and under a tenth as dense, count as outside.
std::optional<Region> FindCellRegion(std::span<const Point> points, const Rectangle& field);

}  // namespace unblink
