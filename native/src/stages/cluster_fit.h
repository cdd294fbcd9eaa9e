#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "stages/bootstrap_interval.h"
#include "stages/cluster_diagnostics.h"
#include "stages/envelope_tests.h"
#include "stages/fitted_curves.h"

namespace unblink {

struct ClusterSettings {
  ModelFamily family;
  int bootstrap = 0;
  std::uint64_t seed = 0;
  Evidence evidence = Evidence::kWeak;
  std::optional<EnvelopeSettings> test;  // Of the model that is fitted.
  // With no frames: a lone scale is that of clusters, even if it could be the localization error.
  bool expects_one_scale = false;
  bool stops_if_close = false;  // As in FitTestSettings.
};

struct ClusterFinding {
  ModelFamily family;  // As asked for, or for kLoneScale without its appearances.
  Structure structure = Structure::kRandom;
  // For kOneScale, its clusters stand for molecules and its molecules for appearances.
  std::optional<ModelFit> fit;
  int bootstrap = 0;               // The fits to simulations that were tried,
  std::vector<PointModel> refits;  // and those that succeeded.
  std::optional<EnvelopeFinding> test;
  std::vector<FittedCurve> curves;
  std::optional<Interval> log_likelihood_ratio;
  std::vector<ClusterDiagnostic> diagnostics;

  bool has_intervals() const { return refits.size() >= kFewestRefits; }
};

// Fits the richest model that the data support.
ClusterFinding FitClusterModel(const PatternStudy& study, const ClusterSettings& settings,
                               Runner& runner);

}  // namespace unblink
