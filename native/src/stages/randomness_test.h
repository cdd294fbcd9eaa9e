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
  int simulations = 0;  // Of the test that decides.
  // As in ExcessTest. It is set for molecules that are not found to be clustered.
  std::optional<double> share_limit;

  double p_value() const { return excess ? excess->p_value : envelopes.test.p_value; }
  bool rejects() const { return p_value() <= kTestLevel; }
  bool more_clustered() const;
  bool more_regular() const;
  bool shows_clusters() const { return rejects() && more_clustered(); }
};

// A convention: a p-value above it is weak evidence.
inline constexpr double kStrongEvidence = 0.01;

// Where the envelopes do not decide, they take `simulations_to_show`. With 0 they are left out.
RandomnessFinding TestRandomness(const PatternStudy& study, const EnvelopeSettings& settings,
                                 int simulations_to_show, Runner& runner);

}  // namespace unblink
