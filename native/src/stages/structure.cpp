#include "stages/structure.h"

#include <optional>

#include "fitting/improvement_test.h"

namespace unblink {
namespace {

ImprovementTest Decide(const Experiment& data, const ModelFamily& rival,
                       const std::optional<NullModel>& null) {
  if (const auto test = TestImprovement(data, rival, null, TestFor::kDecision)) return *test;
  throw NumericalError(
      "the test for clusters failed: most simulations hold too few points to fit. Use a larger "
      "region");
}

// The family without what only a second scale would show.
ModelFamily OneScaleOf(const ModelFamily& family) {
  if (family.has_appearances) return BlinkingAlone({.ground = family.ground});
  ModelFamily one_scale{.shape = family.shape,
                        .precision = family.precision,
                        .error_levels = family.error_levels,
                        .ground = family.ground};
  const bool has_one_scale = family.kind->own.empty() && !family.traits().is_pairs_only;
  if (has_one_scale || !family.traits().has_clusters) one_scale.kind = family.kind;
  return one_scale;
}

}  // namespace

ModelFamily BlinkingAlone(const ModelFamily& full) {
  return {.molecules_per_cluster = full.appearances,
          .cluster_size = full.precision,
          .precision = 0,
          .clustered_share = full.clustered_share,
          .ground = full.ground,
          .count_variation = full.appearance_variation};
}

Structure FindStructure(const Experiment& data, const ModelFamily& family, Evidence evidence) {
  // A judgement: below this p-value, a second scale is shown as a fit that may be chance.
  constexpr double kWorthShowing = 0.2;
  if (evidence == Evidence::kNone) return Structure::kRandom;
  if (evidence == Evidence::kWeak &&
      !Decide(data, OneScaleOf(family), std::nullopt).IsSignificant())
    return Structure::kRandom;
  if (!family.has_appearances) return Structure::kClusters;

  const ModelFamily repeats = BlinkingAlone(family);
  const ContrastFitter fitter(data.pattern, data.observed, data.lags, data.runner);
  const ImprovementTest test =
      Decide(data, family, NullModel{repeats, fitter.FitPairs(repeats).model});
  if (test.IsSignificant()) return Structure::kClusters;
  return test.p_value > kWorthShowing ? Structure::kOneScale : Structure::kUnclear;
}

}  // namespace unblink
