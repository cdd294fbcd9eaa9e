#pragma once

#include <optional>
#include <span>

#include "drift/bursts.h"

namespace unblink {

// The offset of a jump that is too far for any kernel to bridge, if the bursts at `places` show
// one. At several times, those just before are cross-correlated with those just after.
std::optional<Point> FindFarJump(std::span<const Burst> bursts, std::span<const Point> places,
                                 Runner& runner);

}  // namespace unblink
