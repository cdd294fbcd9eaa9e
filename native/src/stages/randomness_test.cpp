#include "stages/randomness_test.h"

namespace unblink {

bool ShowsClusters(const ExcessTest& test) { return test.scores.maxCoeff() > test.critical; }

bool ShowsRegularity(const ExcessTest& test) { return test.scores.minCoeff() < -test.critical; }

bool RandomnessFinding::more_clustered() const {
  return excess ? ShowsClusters(*excess) : envelopes.more_clustered;
}

bool RandomnessFinding::more_regular() const {
  return excess ? ShowsRegularity(*excess) : envelopes.more_regular;
}

std::optional<ExcessTest> TestSites(const PatternStudy& study, std::optional<double> density_scale,
                                    int simulations, std::uint64_t seed, Runner& runner) {
  if (study.draws.empty()) return std::nullopt;
  const ObservedPattern& observed = study.observed;
  const auto smoother = density_scale ? observed.Smoother(*density_scale, runner) : nullptr;
  return TestNeighbourExcess(study.draws,
                             smoother ? UnevenPlaces(observed.pattern, observed.region, *smoother)
                                      : EvenPlaces(observed.region),
                             {observed.longest, observed.region.area(), study.wide_repeats,
                              study.lags.shortest, simulations, seed},
                             runner);
}

RandomnessFinding TestRandomness(const PatternStudy& study, std::optional<double> density_scale,
                                 const EnvelopeSettings& settings, Runner& runner) {
  // Filled step by step: GCC 12 destroys a nested aggregate twice if a later initializer throws.
  RandomnessFinding finding;
  finding.envelopes = TestRandomPoints(study, density_scale, settings, runner);
  finding.excess = TestSites(study, density_scale, settings.simulations, settings.seed, runner);
  return finding;
}

}  // namespace unblink
