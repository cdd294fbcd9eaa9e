// Tests by the space-sphere K function: of independence, and of a fitted model.
#pragma once

#include <cstdint>
#include <vector>

#include "numerics/statistics.h"
#include "orientation/oriented_models.h"
#include "orientation/space_sphere_k.h"
#include "stages/orientation/oriented_study.h"
#include "stages/orientation/resampling.h"

namespace unblink {

// Functions on the grid have the distance changing fastest.
struct IndependenceFinding {
  PValue p_value;
  TestedFunction k;
  bool is_sampled = false;  // K is of a random part of the points, as there were so many pairs.
};

// Keeps the places and permutes the orientations. Their density is taken to be even, since weights
// for a peaked one would leave the test to a few pairs.
IndependenceFinding TestIndependence(const OrientedStudy& study, const SpaceSphereGrid& grid,
                                     const MonteCarloSettings& settings, Runner& runner);

enum class OrientedFamily : std::uint8_t { kPoisson, kSeparable, kLogGaussian, kShotNoise };

struct FittedParameter {
  ModelParameter parameter;
  Interval interval;  // From fitting the simulations.
};

struct OrientedModelFinding {
  OrientedFamily family = OrientedFamily::kPoisson;
  OrientedModel model;
  bool converged = true;
  std::vector<FittedParameter> parameters;
  PValue p_value;  // Of all four functions together, as their envelopes are.
  PValue by_k;
  PValue by_d;
  PValue by_margins;
  TestedFunction k;
  TestedFunction d;
  TestedFunction k1;
  TestedFunction k2;
  bool is_coarse = false;         // The simulations did not resolve the model's ranges.
  bool has_wild_weights = false;  // The density of the orientations is too peaked to divide by.

  bool IsRuledOut() const { return p_value.value <= 0.05; }
};

// Fits the model, and compares the data with its simulations. Each has its own intensity estimate.
OrientedModelFinding TestOrientedModel(const OrientedStudy& study, OrientedFamily family,
                                       const SpaceSphereGrid& grid,
                                       const MonteCarloSettings& settings, Runner& runner);

}  // namespace unblink
