#pragma once

#include <cstdint>
#include <span>

#include "base/runner.h"
#include "orientation/distributions.h"

namespace unblink {

enum class LawFamily : std::uint8_t {
  kUniform,
  kSingle,   // Watson for axes. For directions Kent on the sphere, and von Mises on the circle.
  kMixture,  // Of a Kent distribution and a Watson girdle, for directions on the sphere.
};

// The frame follows from the moments (Kent, 1982), and the rest maximises the likelihood. A mixture
// is fitted by expectation maximisation. There must be at least one orientation.
OrientationLaw FitLaw(std::span<const Orientation> orientations, const OrientationSpace& space,
                      LawFamily family, Runner& runner);

// By the Bayesian information criterion.
LawFamily ChooseLawFamily(std::span<const Orientation> orientations, const OrientationSpace& space,
                          Runner& runner);

}  // namespace unblink
