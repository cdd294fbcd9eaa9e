#pragma once

#include <cstdint>
#include <optional>

#include "analysis/pattern_study.h"
#include "fitting/resampling.h"

namespace unblink {

// What the pairs show.
enum class Structure : std::uint8_t {
  kRandom,
  kOneScale,  // In localizations with no frames: blinking, or clusters, but not both.
  kWeak,      // No better than random, but the user asked for this very fit.
  kUnclear,   // With no frames: a second scale fits better, but that may be chance.
  kClusters,
};

inline bool HasClusterFit(Structure structure) { return structure >= Structure::kWeak; }

struct ClusterFinding {
  ModelFamily family;
  Structure structure = Structure::kRandom;
  // For kOneScale, its clusters stand for molecules and its molecules for appearances.
  std::optional<PointModel> model;
};

Structure FindStructure(const Experiment& data, const ModelFamily& family);

// Fits the richest model that the data support, and adds its estimates, tables, curves and
// warnings. With `may_be_clustered` false, as after a test that found nothing, it reports no
// clusters.
ClusterFinding StudyClusters(const PatternStudy& study, const ClusterModelOptions& options,
                             bool may_be_clustered, Result& result, Runner& runner);

}  // namespace unblink
