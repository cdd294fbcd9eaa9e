#pragma once

#include <cstdint>
#include <vector>

#include "data/recording.h"

namespace unblink {

// The least share of frames, and the fewest, in which a spot must be seen to count as a bead.
// Both are judgements: lower limits would take long-lived molecules and busy clusters for beads.
inline constexpr double kDimmestBead = 0.2;
inline constexpr double kBriefestBead = 500;

// Whether a spot's frames hold a second localization as seldom as one emitter's do, given the share
// that is lit and the share of those that has a second one.
bool SeldomOverlaps(double lit, double shared);

// Whether a spot that is lit again and again is one emitter. A busy cluster is lit as often, but
// its molecules overlap, and the light moves from one to another. `track` has one localization
// for each frame in which the spot is lit, in order, and `shared` is the share of those frames
// that has a second one.
bool IsOneEmitter(const Recording& recording, const std::vector<std::uint32_t>& track,
                  double shared);

}  // namespace unblink
