#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "fitting/resampling.h"
#include "stages/activation_fit.h"
#include "stages/pattern_study.h"

namespace unblink {

// The level of every envelope test, whose band is that of 95%.
inline constexpr double kTestLevel = 0.05;

struct EnvelopeSettings {
  std::vector<SummaryFunction> functions;
  CurveOrder order = CurveOrder::kExtremeRankLength;
  int simulations = 0;
  std::uint64_t seed = 0;
};

// What the data were held against.
enum class NullHypothesis : std::uint8_t { kRandom, kRandomOfLocalDensity, kFittedModel };

struct EnvelopeFinding {
  NullHypothesis null = NullHypothesis::kRandom;
  EnvelopeSettings settings;
  EnvelopeTest test;  // With a band for each function.
  // Whether the curves leave their bands farthest on the side of more clustering, or on the other.
  bool more_clustered = false;
  bool more_regular = false;
  bool has_many_ties = false;  // So that the test seldom rejects.
  int dimensions = 2;          // Of the neighbourhoods that the functions are of.

  bool rejects() const { return test.p_value <= kTestLevel; }
};

// Against points at random, with the study's density.
EnvelopeFinding TestRandomPoints(const PatternStudy& study, const EnvelopeSettings& settings,
                                 Runner& runner);

// The localizations in the study's region, against those of random molecules that blink as fitted.
EnvelopeFinding TestRandomBlinking(const PatternStudy& study, const Recording& recording,
                                   const BlinkingFit& blinking, const ActivationFit& activation,
                                   const EnvelopeSettings& settings, Runner& runner);

// Throws OptionError or DataError for a test that cannot be made on these points.
void RequireTestable(const ObservedPattern& points, const EnvelopeSettings& settings);

// What the bands of a test show.
EnvelopeFinding FindingOf(NullHypothesis null, const EnvelopeSettings& settings, EnvelopeTest test);

// Against random points, for where they are the model that was fitted.
EnvelopeFinding TestRandomFit(const PatternStudy& study, const EnvelopeSettings& settings,
                              Runner& runner);

// The radii at which each function is tested. A judgement: more add time and hardly any power.
inline constexpr Eigen::Index kEnvelopeSteps = 50;

}  // namespace unblink
