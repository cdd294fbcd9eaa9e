#pragma once

#include <cstdint>

#include "fitting/resampling.h"

namespace unblink {

// What the pairs show.
enum class Structure : std::uint8_t {
  kRandom,
  kOneScale,   // In localizations with no frames: blinking, or clusters, but not both.
  kWeak,       // No better than random, but the user asked for this very fit.
  kUnclear,    // With no frames: a second scale fits better, but that may be chance.
  kLoneScale,  // With no frames: one scale, which is more likely of clusters than of blinking.
  kClusters,
};

inline bool HasClusterFit(Structure structure) { return structure >= Structure::kWeak; }

// Random molecules with Poisson appearances, which is a Thomas process.
ModelFamily BlinkingAlone(const ModelFamily& full);

// What a test of randomness has found.
enum class Evidence : std::uint8_t {
  kNone,
  kWeak,  // The model must then also fit clearly better than random points do.
  kStrong,
};

// The richest that the pairs support. Throws NumericalError if that cannot be tested.
Structure FindStructure(const Experiment& data, const ModelFamily& family, Evidence evidence);

}  // namespace unblink
