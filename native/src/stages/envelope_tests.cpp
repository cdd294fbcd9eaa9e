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
  RequireTestable(points, settings);
  SummarySettings summary = points.Settings(kEnvelopeSteps);
  summary.lags = lags;
  summary.smoother = std::move(smoother);
  const ObservedRegion observed =
      points.ForManyEstimates(summary.radii.longest + summary.bandwidth, runner);
  const Experiment data{points.pattern, observed, lags, settings.seed, runner};
  EnvelopeFinding finding = FindingOf(null, settings,
                                      TestEnvelope(data, make_source(data), settings.functions,
                                                   summary, settings.order, settings.simulations));
  finding.dimensions = observed.dimensions();
  return finding;
}

}  // namespace

void RequireTestable(const ObservedPattern& points, const EnvelopeSettings& settings) {
  constexpr int kFewestSimulations = 19;  // With the data they are 20, of which one is 5%.
  if (settings.simulations < kFewestSimulations) {
    throw OptionError(Text("simulations is ", settings.simulations,
                           "; a 95% envelope needs at least ", kFewestSimulations));
  }
  points.RequireFramesFor(settings.functions);
}

EnvelopeFinding FindingOf(NullHypothesis null, const EnvelopeSettings& settings,
                          EnvelopeTest test) {
  using enum SummaryFunction;
  // Myllymäki and others (2017) advise about 2500 for the rank envelope.
  constexpr int kFewestForRanks = 1999;
  EnvelopeFinding finding{null, settings, std::move(test)};
  // A lattice leaves the band on both sides. The side on which it leaves it farthest decides.
  constexpr double kLeastWidthShare = 0.25;  // A judgement.
  double farthest = 0;                       // In widths of the band.
  for (std::size_t i = 0; const SummaryFunction function : settings.functions) {
    const EnvelopeBand& band = finding.test.bands[i++];
    const bool falls_with_clustering = function == kF || function == kJ || function == kA;
    // Where all simulations agree, the band has no width to measure by.
    const double least_width =
        kLeastWidthShare * (band.high - band.low).maxCoeff<Eigen::PropagateNumbers>();
    for (Eigen::Index r = 0; r < band.observed.size(); ++r) {
      const double beyond =
          std::max(band.observed[r] - band.high[r], band.low[r] - band.observed[r]);
      const double departure = beyond / std::max(band.high[r] - band.low[r], least_width);
      if (!(departure > farthest)) continue;
      farthest = departure;
      finding.more_clustered = (band.observed[r] > band.high[r]) != falls_with_clustering;
      finding.more_regular = !finding.more_clustered;
    }
  }
  finding.has_many_ties =
      settings.order == CurveOrder::kRank && settings.simulations < kFewestForRanks;
  return finding;
}

EnvelopeFinding TestRandomPoints(const PatternStudy& study, const EnvelopeSettings& settings,
                                 Runner& runner) {
  const DensityMap* const density = study.observed.density.get();
  return Test(study.observed, study.lags,
              density == nullptr ? NullHypothesis::kRandom : NullHypothesis::kRandomOfLocalDensity,
              &Experiment::RandomPoints, settings, runner,
              density == nullptr ? nullptr : study.observed.Smoother(density->scale(), runner));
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

EnvelopeFinding TestRandomFit(const PatternStudy& study, const EnvelopeSettings& settings,
                              Runner& runner) {
  return Test(study.observed, study.lags, NullHypothesis::kFittedModel, &Experiment::RandomPoints,
              settings, runner);
}

}  // namespace unblink
