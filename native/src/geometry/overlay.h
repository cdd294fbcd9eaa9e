#pragma once

#include <optional>
#include <vector>

#include "geometry/snap_rounding.h"

namespace unblink {

// Whether a place belongs to an area, by how often the outlines wind around it to the left.
using FillRule = bool (*)(std::int64_t winding);

// The border of what closed outlines fill, with the inside on the left of each edge. They may cross
// and overlap in any way. Empty if they are too tangled for SnapRounded.
std::optional<std::vector<LatticeEdge>> BorderOfFill(const std::vector<LatticeEdge>& edges,
                                                     FillRule is_inside);

// Such a border as outlines of which none touches itself, in the order of their edges' ranks.
std::vector<std::vector<LatticePoint>> TraceBorder(std::vector<LatticeEdge> border);

}  // namespace unblink
