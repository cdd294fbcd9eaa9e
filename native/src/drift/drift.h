#pragma once

#include <optional>
#include <span>

#include "base/runner.h"
#include "data/recording.h"
#include "screening/always_lit.h"

namespace unblink {

// In nm. Steady drift over this distance has a standard deviation of 30 / sqrt(12) = 9 nm, which
// is the error of a good localization.
inline constexpr double kHarmlessDrift = 30;
// The error of z is about 2.5 times that of x, and so is the drift that does no harm.
inline constexpr double kHarmlessAxialDrift = 2.5 * kHarmlessDrift;

// How far the sample moves during the recording.
struct Drift {
  double distance = 0;      // In nm.
  bool from_beads = false;  // Otherwise the sample's own structures show it.
};

// Empty if there is none, or too little to matter. `beads` have the longest lit first.
std::optional<Drift> FindDrift(const Recording& recording, std::span<const LitSpot> beads,
                               Runner& runner);

}  // namespace unblink
