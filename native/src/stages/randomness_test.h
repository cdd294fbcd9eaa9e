#pragma once

#include <optional>

#include "sites/neighbour_excess.h"
#include "stages/envelope_tests.h"

namespace unblink {

// Whether the points of a study lie at random. Where it has draws, the test of the excess of
// neighbours decides, since leftover repeats can push an envelope's curve out of its band.
struct RandomnessFinding {
  EnvelopeFinding envelopes;
  std::optional<ExcessTest> excess;

  double p_value() const { return excess ? excess->p_value : envelopes.test.p_value; }
  bool rejects() const { return p_value() <= kTestLevel; }
  bool more_clustered() const;
  bool more_regular() const;
};

bool ShowsClusters(const ExcessTest& test);
bool ShowsRegularity(const ExcessTest& test);

// Of a study's draws. Empty if it has none.
std::optional<ExcessTest> TestSites(const PatternStudy& study, int simulations, std::uint64_t seed,
                                    Runner& runner);

RandomnessFinding TestRandomness(const PatternStudy& study, const EnvelopeSettings& settings,
                                 Runner& runner);

}  // namespace unblink
