#include "stages/envelope_tests.h"

#include <cstddef>
#include <functional>
#include <memory>
#include <utility>

#include "base/text.h"
#include "stages/blinking_null.h"

namespace unblink {
namespace {

// The source may keep references into the experiment.
using MakeSource = std::function<PatternSource(const Experiment&)>;

EnvelopeFinding Test(const ObservedPattern& points, LagRange lags, NullHypothesis null,
                     const MakeSource& make_source, const EnvelopeSettings& settings,
                     Runner& runner, std::shared_ptr<const DensitySmoother> smoother = nullptr) {
  using enum SummaryFunction;
  constexpr int kFewestSimulations = 19;  // With the data they are 20, of which one is 5%.
  // Myllymäki and others (2017) advise about 2500 for the rank envelope.
  constexpr int kFewestForRanks = 1999;
  if (settings.simulations < kFewestSimulations) {
    throw OptionError(Text("simulations is ", settings.simulations,
                           "; a 95% envelope needs at least ", kFewestSimulations));
  }
  points.RequireFramesFor(settings.functions);
  SummarySettings summary = points.Settings(kEnvelopeSteps);
  summary.lags = lags;
  summary.smoother = std::move(smoother);
  const ObservedRegion observed(points.region, points.longest + summary.bandwidth,
                                points.pattern.points.size(),
                                ObservedRegion::Effort::kManyEstimates, runner);
  const Experiment data{points.pattern, observed, lags, settings.seed, runner};
  EnvelopeFinding finding{null, settings};
  finding.test = TestEnvelope(data, make_source(data), settings.functions, summary, settings.order,
                              settings.simulations);
  for (std::size_t i = 0; const SummaryFunction function : settings.functions) {
    const EnvelopeBand& band = finding.test.bands[i++];
    const bool above = (band.observed > band.high).any();
    const bool below = (band.observed < band.low).any();
    const bool falls_with_clustering = function == kF || function == kJ || function == kA;
    finding.more_clustered = finding.more_clustered || (falls_with_clustering ? below : above);
    finding.more_regular = finding.more_regular || (falls_with_clustering ? above : below);
  }
  finding.has_many_ties =
      settings.order == CurveOrder::kRank && settings.simulations < kFewestForRanks;
  return finding;
}

}  // namespace

EnvelopeFinding TestRandomPoints(const PatternStudy& study, std::optional<double> density_scale,
                                 const EnvelopeSettings& settings, Runner& runner) {
  if (!density_scale) {
    return Test(study.observed, study.lags, NullHypothesis::kRandom, &Experiment::RandomPoints,
                settings, runner);
  }
  const auto smoother = study.observed.Smoother(*density_scale, runner);
  const auto source = [&](const Experiment& data) { return data.UnevenPoints(*smoother); };
  return Test(study.observed, study.lags, NullHypothesis::kRandomOfLocalDensity, source, settings,
              runner, smoother);
}

EnvelopeFinding TestRandomBlinking(const PatternStudy& study, const Recording& recording,
                                   const BlinkingFit& blinking, const ActivationFit& activation,
                                   const EnvelopeSettings& settings, Runner& runner) {
  const ObservedPattern localizations = LocalizationsIn(study.observed, recording);
  const auto source = [&](const Experiment& /*data*/) {
    return RandomBlinking(localizations, recording, blinking, activation, runner);
  };
  return Test(localizations, {}, NullHypothesis::kRandom, source, settings, runner);
}

EnvelopeFinding TestFittedModel(const PatternStudy& study, const std::optional<PointModel>& model,
                                const EnvelopeSettings& settings, Runner& runner) {
  const auto source = [&](const Experiment& data) {
    return model ? data.PointsOf(*model) : data.RandomPoints();
  };
  return Test(study.observed, study.lags, NullHypothesis::kFittedModel, source, settings, runner);
}

}  // namespace unblink
