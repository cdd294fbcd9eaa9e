#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "stages/bootstrap_interval.h"
#include "stages/cluster_assignment.h"
#include "stages/cluster_diagnostics.h"
#include "stages/fitted_curves.h"

namespace unblink {

struct ClusterSettings {
  ModelFamily family;
  int bootstrap = 0;
  std::uint64_t seed = 0;
  bool may_be_clustered = true;  // It is false after a test that found nothing.
};

struct ClusterFinding {
  ModelFamily family;  // As asked for.
  Structure structure = Structure::kRandom;
  // For kOneScale, its clusters stand for molecules and its molecules for appearances.
  std::optional<ModelFit> fit;
  int bootstrap = 0;               // The fits to simulations that were tried,
  std::vector<PointModel> refits;  // and those that succeeded.
  std::vector<FittedCurve> curves;
  std::optional<Interval> log_likelihood_ratio;
  std::optional<ClusterAssignment> assignment;
  std::vector<ClusterDiagnostic> diagnostics;

  bool has_intervals() const { return refits.size() >= kFewestRefits; }
};

// Fits the richest model that the data support.
ClusterFinding FitClusterModel(const PatternStudy& study, const ClusterSettings& settings,
                               Runner& runner);

}  // namespace unblink
