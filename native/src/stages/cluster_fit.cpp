// The thresholds here are judgements of when a fit no longer means what it seems to.
#include "stages/cluster_fit.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "fitting/cluster_likelihood.h"

namespace unblink {
namespace {

using Diagnostics = std::vector<ClusterDiagnostic>;

// Real errors differ from row to row, and the larger ones pass for a second scale.
bool MayBeUnevenErrors(const PatternStudy& study, const PointModel& model) {
  constexpr double kTimesFittedError = 1.5;
  constexpr double kTimesStatedError = 1.3;
  if (!model.appearances || !model.traits().has_clusters) return false;
  return model.shape.Spread() < std::max(kTimesFittedError * model.precision,
                                         kTimesStatedError * study.precision.value_or(0));
}

// Sets the structure and the fit. Returns the family that was fitted in the end.
ModelFamily ChooseAndFit(const PatternStudy& study, const Experiment& data,
                         const ContrastFitter& fitter, bool may_be_clustered,
                         ClusterFinding& finding) {
  constexpr double kEmptyClusters = 0.2;  // In molecules. Over 98% then hold one or none.
  const ModelFamily& full = finding.family;
  ModelFamily unfixed = full;
  unfixed.cluster_density = unfixed.molecules_per_cluster = unfixed.cluster_size = std::nullopt;
  if (may_be_clustered) finding.structure = FindStructure(data, unfixed);
  const bool must_fit = full.criterion != Criterion::kPairsAndJ || full.traits().repels ||
                        full.cluster_density || full.molecules_per_cluster || full.cluster_size;
  if (must_fit && !HasClusterFit(finding.structure)) finding.structure = Structure::kWeak;

  if (HasClusterFit(finding.structure)) {
    const PointModel& model = finding.fit.emplace(fitter.Fit(full)).model;
    if (full.traits().repels && full.cluster_size) {
      // The fit would sooner lose molecules than pass a limit on their density, so they are counted
      // from the points.
      PointModel counted = model;
      counted.cluster_density *= study.observed.Intensity() / model.Intensity();
      full.kind->check(counted);
    }
    // A slight unevenness can win the test, and the full fit sees through it.
    if (!must_fit && full.has_appearances && model.molecules_per_cluster < kEmptyClusters) {
      finding.structure = Structure::kOneScale;
    } else if (finding.structure == Structure::kClusters && MayBeUnevenErrors(study, model)) {
      finding.structure = Structure::kUnclear;
    }
  }
  if (finding.structure != Structure::kOneScale) return full;
  finding.fit = fitter.Fit(BlinkingAlone(full));
  return BlinkingAlone(full);
}

void CheckLimits(const ObservedPattern& observed, const ModelFamily& family,
                 const PointModel& model, Diagnostics& found) {
  constexpr double kLargestLogMisfit = 0.25;
  ClusterLimit limit;
  if (!family.cluster_size && IsSizeAtLimit(model, observed.longest))
    limit.parameters.emplace_back("cluster_size");
  for (std::size_t i = 0; i < model.own.size(); ++i) {
    const OwnParameter& own = model.kind->own[i];
    const double value = model.own[i] / (own.option.is_length ? model.shape.size : 1);
    // A length is bounded relative to the size, so a given one that meets its bound holds that
    // back.
    if ((own.option.is_length || !family.GivenOwn(i)) &&
        (value < (1 + kNearBound) * own.fitted.lowest ||
         value > (1 - kNearBound) * own.fitted.highest))
      limit.parameters.emplace_back(own.option.key);
  }
  if (!limit.parameters.empty()) found.emplace_back(std::move(limit));
  if (const double ratio = model.Intensity() / observed.Intensity();
      std::abs(std::log(ratio)) > kLargestLogMisfit)
    found.emplace_back(IntensityMisfit{ratio});
}

void CheckFit(const ObservedPattern& observed, const PointModel& model, ClusterFinding& finding) {
  constexpr double kSpreadWithinError = 0.7;  // It is then under a third of the variance seen.
  constexpr double kSpreadsToShow = 3;        // They hold 89% of a Gaussian cluster's pairs.
  constexpr double kFewClusters = 10;
  const ModelFamily& family = finding.family;
  Diagnostics& found = finding.diagnostics;
  if (finding.structure == Structure::kOneScale) {
    if (!family.precision) found.emplace_back(OneScaleOnly{});
    return;
  }
  CheckLimits(observed, family, model, found);
  if (!family.GivesShare()) found.emplace_back(ShareAssumed{});
  if (!family.traits().has_clusters) return;
  const double spread = model.shape.Spread();
  if (finding.structure == Structure::kUnclear) {
    found.emplace_back(ScalesUnclear{});
  } else if (spread < kSpreadWithinError * model.precision) {
    found.emplace_back(ClustersWithinError{});
  }
  if (spread > observed.longest / kSpreadsToShow) found.emplace_back(ClustersTooWide{});
  if (const double clusters = model.cluster_density * observed.region.area();
      clusters < kFewClusters)
    found.emplace_back(FewClusters{clusters});
}

void CheckBootstrap(ClusterFinding& finding) {
  constexpr double kLeastSuccess = 0.9;
  if (finding.bootstrap == 0) return;
  if (!finding.has_intervals()) {
    finding.diagnostics.emplace_back(NoIntervals{});
  } else if (static_cast<double>(finding.refits.size()) < kLeastSuccess * finding.bootstrap) {
    finding.diagnostics.emplace_back(BootstrapFailures{});
  }
}

}  // namespace

ClusterFinding FitClusterModel(const PatternStudy& study, const ClusterSettings& settings,
                               Runner& runner) {
  constexpr int kLikelihoodSweeps = 200;  // The estimate's interval shows what they leave open.
  const ObservedPattern& points = study.observed;
  runner.BeginStage("Fitting clusters");
  const ObservedRegion observed = points.ForManyEstimates(points.longest, runner);
  const Experiment data{points.pattern, observed, study.lags, settings.seed, runner};
  const ContrastFitter fitter(points.pattern, observed, study.lags, runner);

  ClusterFinding finding{.family = settings.family, .bootstrap = settings.bootstrap};
  const ModelFamily fitted = ChooseAndFit(study, data, fitter, settings.may_be_clustered, finding);
  finding.curves = CurvesOfFit(study, fitter, finding.structure, finding.fit);
  if (!finding.fit) return finding;

  const ModelFit fit = *finding.fit;
  finding.refits = Bootstrap(data, fitted, fit.model, settings.bootstrap);
  if (!fit.converged) finding.diagnostics.emplace_back(ClustersNotConverged{});
  CheckBootstrap(finding);
  CheckFit(points, fit.model, finding);
  if (fit.criterion == Criterion::kLikelihood) {
    runner.BeginStage("Computing the likelihood");
    finding.log_likelihood_ratio =
        LogJanossyRatio(points.pattern, points.region, fit.model, kLikelihoodSweeps, runner);
  }
  const ModelTraits& traits = fit.model.traits();
  if (finding.structure == Structure::kClusters && study.of_molecules && traits.has_clusters &&
      !traits.is_pairs_only) {
    finding.assignment = AssignClusters(points, fit.model, settings.seed, runner);
    if (!finding.assignment) finding.diagnostics.emplace_back(ClustersOverlap{});
  }
  return finding;
}

}  // namespace unblink
