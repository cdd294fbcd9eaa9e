#pragma once

#include <span>
#include <vector>

#include "drift/bursts.h"

namespace unblink {

// The offsets by which a bead at `places` vanishes and at once appears elsewhere. Each may be a
// jump of the sample, or a bead that came loose. `window` is a time in frames in which every bead
// has a few bursts.
std::vector<Point> JumpsOfBeads(std::span<const Burst> bursts, std::span<const Point> places,
                                double window, Runner& runner);

}  // namespace unblink
