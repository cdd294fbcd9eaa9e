#pragma once

#include <cstdint>
#include <vector>

#include "base/runner.h"
#include "data/recording.h"

namespace unblink {

// Spots that can be followed, in steps of at most `radius`, through far more frames than others
// can, or through `surely_long` frames. Each is given as its localizations' indices, in order.
std::vector<std::vector<std::uint32_t>> LongTracks(const Recording& recording, double radius,
                                                   double surely_long, Runner& runner);

}  // namespace unblink
