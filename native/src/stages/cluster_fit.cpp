// The thresholds here are judgements.
#include "stages/cluster_fit.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "fitting/bootstrap.h"
#include "fitting/cluster_likelihood.h"
#include "stages/cluster_checks.h"
#include "stages/field/cylinders.h"

namespace unblink {
namespace {

// Real errors differ from row to row, and the larger ones pass for a second scale.
bool MayBeUnevenErrors(const PatternStudy& study, const PointModel& model) {
  constexpr double kTimesFittedError = 1.5;
  constexpr double kTimesStatedError = 1.3;
  if (!model.appearances || !model.traits().has_clusters) return false;
  return model.shape.Spread() < std::max(kTimesFittedError * model.precision,
                                         kTimesStatedError * study.precision.value_or(0));
}

// Whether repeats of single molecules could be spread so widely, or so little.
bool MayBeError(const PatternStudy& study, double spread) {
  // In nm. The poorest labels in use are localized to about 30, and the best to over 0.5.
  constexpr double kLargestError = 35;
  constexpr double kSmallestError = 0.3;
  constexpr double kTimesStatedError = 2.5;
  if (study.precision) return spread <= kTimesStatedError * *study.precision;
  return spread >= kSmallestError && spread <= kLargestError;
}

// Sets the structure and the fit. Returns the family that was fitted in the end.
ModelFamily ChooseAndFit(const PatternStudy& study, const Experiment& data,
                         const ContrastFitter& fitter, const ClusterSettings& settings,
                         ClusterFinding& finding) {
  constexpr double kEmptyClusters = 0.2;  // In molecules. Over 98% then hold one or none.
  const ModelFamily& full = settings.family;
  ModelFamily unfixed = full;
  unfixed.cluster_density = unfixed.molecules_per_cluster = unfixed.cluster_size = std::nullopt;
  finding.structure =
      FindStructure(data, unfixed, study.IsSparse() ? Evidence::kNone : settings.evidence);
  const bool must_fit = full.criterion != Criterion::kPairsAndJ || full.traits().repels ||
                        full.cluster_density || full.molecules_per_cluster || full.cluster_size;
  if (must_fit && !study.IsSparse() && !HasClusterFit(finding.structure))
    finding.structure = Structure::kWeak;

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
  const ModelFamily repeats = BlinkingAlone(full);
  const PointModel& alone = finding.fit.emplace(fitter.Fit(repeats)).model;
  const bool knows_blinking = full.precision || full.appearances;
  if (knows_blinking || (!settings.expects_one_scale && MayBeError(study, alone.shape.size)))
    return repeats;
  finding.structure = Structure::kLoneScale;
  finding.family.has_appearances = false;
  finding.family.precision = 0;
  finding.family.error_levels = nullptr;
  finding.fit = fitter.Fit(finding.family);
  return finding.family;
}

std::optional<FitTestSettings> TestSettingsOf(const PatternStudy& study,
                                              const ObservedRegion& observed,
                                              const ClusterSettings& settings) {
  const std::optional<EnvelopeSettings>& test = settings.test;
  if (!test) return std::nullopt;
  return FitTestSettings{test->functions, SettingsForFits(study, observed, kEnvelopeSteps),
                         test->order, test->simulations, settings.stops_if_close};
}

}  // namespace

ClusterFinding FitClusterModel(const PatternStudy& study, const ClusterSettings& settings,
                               Runner& runner) {
  constexpr int kLikelihoodSweeps = 200;  // The estimate's interval shows what they leave open.
  const ObservedPattern& points = study.observed;
  if (settings.test) RequireTestable(points, *settings.test);
  runner.BeginStage("Fitting clusters");
  const ObservedRegion observed = RegionForFits(study, settings.family, runner);
  const Experiment data{points.pattern, observed, study.lags, settings.seed, runner};
  const ContrastFitter fitter(points.pattern, observed, study.lags, runner);

  ClusterFinding finding{.family = settings.family, .bootstrap = settings.bootstrap};
  const ModelFamily fitted = ChooseAndFit(study, data, fitter, settings, finding);
  finding.curves = CurvesOfFit(study, fitter, finding.structure, finding.fit);
  if (!finding.fit) return finding;

  const ModelFit fit = *finding.fit;
  BootstrapResult simulated = Bootstrap(data, fitter, fitted, fit.model, settings.bootstrap,
                                        TestSettingsOf(study, observed, settings));
  finding.refits = std::move(simulated.refits);
  finding.diagnostics = CheckClusterFit(points, finding, fit);
  if (settings.test && simulated.test) {
    finding.test =
        FindingOf(NullHypothesis::kFittedModel, *settings.test, *std::move(simulated.test));
    finding.test->settings.simulations = simulated.tested;
  } else if (settings.test) {
    finding.diagnostics.emplace_back(FitNotTested{});
  }
  if (fit.criterion == Criterion::kLikelihood) {
    runner.BeginStage("Computing the likelihood");
    finding.log_likelihood_ratio =
        LogJanossyRatio(points.pattern, points.region, fit.model, kLikelihoodSweeps, runner);
  }
  return finding;
}

}  // namespace unblink
