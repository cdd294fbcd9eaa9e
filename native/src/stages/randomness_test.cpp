#include "stages/randomness_test.h"

#include <algorithm>

namespace unblink {

// Evenly spaced points have a ring of neighbours too, but it scores far less than their lack of
// near ones. The share is a judgement.
bool ShowsClusters(const ExcessTest& test) {
  constexpr double kLeastShareOfLack = 0.5;
  return test.scores.maxCoeff() >
         std::max(test.critical, -kLeastShareOfLack * test.scores.minCoeff());
}
bool ShowsRegularity(const ExcessTest& test) { return test.scores.minCoeff() < -test.critical; }

bool RandomnessFinding::more_clustered() const {
  return excess ? ShowsClusters(*excess) : envelopes.more_clustered;
}

bool RandomnessFinding::more_regular() const {
  return excess ? ShowsRegularity(*excess) : envelopes.more_regular;
}

std::optional<ExcessTest> TestSites(const PatternStudy& study, int simulations, std::uint64_t seed,
                                    Runner& runner) {
  if (study.draws.empty()) return std::nullopt;
  const ObservedPattern& observed = study.observed;
  const bool has_edges = observed.density || observed.HasEdges();
  return TestNeighbourExcess(study.draws, RandomPlaces(observed.region, observed.density.get()),
                             {observed.longest, observed.region.area(), study.wide_repeats,
                              study.lags.shortest, simulations, seed, has_edges},
                             runner);
}

RandomnessFinding TestRandomness(const PatternStudy& study, const EnvelopeSettings& settings,
                                 Runner& runner) {
  // Filled step by step: GCC 12 destroys a nested aggregate twice if a later initializer throws.
  RandomnessFinding finding;
  finding.envelopes = TestRandomPoints(study, settings, runner);
  finding.excess = TestSites(study, settings.simulations, settings.seed, runner);
  return finding;
}

}  // namespace unblink
