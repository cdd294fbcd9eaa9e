#pragma once

#include <optional>

#include "summary/local_counts.h"

namespace unblink {

// In nm, a judgement: the reach of the LocalCounts from which an edge is found. It holds a usual
// cluster.
inline constexpr double kReachForEdges = 400;

// The part of a region that a wide cell covers, drawn a little inside its edge. It may overhang the
// region by half a step of the grid. Empty if no part of the region is nearly bare.
//
// The points are smoothed just so much that no gap between clusters looks bare, so the edge is as
// fine as the table allows.
std::optional<Region> FindCellEdge(const LocalCounts& counts, std::span<const Point> points);

}  // namespace unblink
