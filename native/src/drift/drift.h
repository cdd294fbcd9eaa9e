#pragma once

#include <optional>
#include <span>

#include "base/runner.h"
#include "data/recording.h"
#include "screening/always_lit.h"

namespace unblink {

// How far the sample moves during the recording.
struct Drift {
  double distance = 0;      // In nm.
  bool from_beads = false;  // Otherwise the sample's own structures show it.
};

// Empty if there is none, or too little to matter. `beads` have the longest lit first.
std::optional<Drift> FindDrift(const Recording& recording, std::span<const LitSpot> beads,
                               Runner& runner);

}  // namespace unblink
