#include "stages/randomness_test.h"

#include <algorithm>

namespace unblink {
namespace {

// Evenly spaced points have a ring of neighbours too, but it scores far less than their lack of
// near ones. The share is a judgement.
bool ShowsClusters(const ExcessTest& test) {
  constexpr double kLeastShareOfLack = 0.5;
  return test.scores.maxCoeff() >
         std::max(test.critical, -kLeastShareOfLack * test.scores.minCoeff());
}
bool ShowsRegularity(const ExcessTest& test) { return test.scores.minCoeff() < -test.critical; }

ExcessTest TestSites(const PatternStudy& study, const Draws& draws, int simulations,
                     std::uint64_t seed, Runner& runner) {
  const ObservedPattern& observed = study.observed;
  // A few hundred molecules often fail to show the edge of their cell, which is there all the same.
  const bool has_edges = observed.density || observed.MayHaveEdges();
  return TestNeighbourExcess(
      draws, RandomPlaces(observed.region, observed.density.get()),
      {observed.longest, observed.region.area(), study.wide_repeats, study.lags.shortest,
       simulations, seed, has_edges, observed.slab != nullptr},
      runner);
}

}  // namespace

bool RandomnessFinding::more_clustered() const {
  return excess ? ShowsClusters(*excess) : envelopes.more_clustered;
}

bool RandomnessFinding::more_regular() const {
  return excess ? ShowsRegularity(*excess) : envelopes.more_regular;
}

RandomnessFinding TestRandomness(const PatternStudy& study, const EnvelopeSettings& settings,
                                 int simulations_to_show, Runner& runner) {
  constexpr int kSimulationsForLimit = 99;  // They give the spread of a score to 7%.
  // Filled step by step: GCC 12 destroys a nested aggregate twice if a later initializer throws.
  RandomnessFinding finding;
  finding.simulations = settings.simulations;
  if (study.draws.empty()) {
    finding.envelopes = TestRandomPoints(study, settings, runner);
  } else if (simulations_to_show > 0) {
    EnvelopeSettings shown = settings;
    shown.simulations = simulations_to_show;
    finding.envelopes = TestRandomPoints(study, shown, runner);
  }
  if (!study.draws.empty())
    finding.excess = TestSites(study, study.draws, settings.simulations, settings.seed, runner);
  if (!study.of_molecules || finding.rejects()) return finding;
  finding.share_limit = finding.excess
                            ? finding.excess->share_limit
                            : TestSites(study, SitesOfRows(study, /*are_merged=*/false, runner),
                                        kSimulationsForLimit, settings.seed, runner)
                                  .share_limit;
  return finding;
}

}  // namespace unblink
