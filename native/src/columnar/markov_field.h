// The Markov random field of Christoffersen, Møller and Christensen (2021) for the heights of
// points along an axis, given their places across it. Each pair in the near region multiplies the
// density by one factor, each in the far region by another, and no pair is within the hard core.
#pragma once

#include <cstdint>

#include "base/runner.h"
#include "columnar/volume.h"

namespace unblink::columnar {

// The paper's models 1 to 5, by their near region.
enum class FieldShape : std::uint8_t {
  kHardCore,  // None.
  kBall,
  kCylinder,
  kCylinderWithoutCones,  // Less the double cone whose tips meet at its centre.
  kTwoCylinders,          // With the far region: a cylinder that is longer, and no wider.
};

struct Interaction {
  double factor = 1;  // gamma
  double radius = 0;
  double reach = 0;  // Half the height. A ball has none of its own.
};

// The heights between two points below which they are in the hard core, in the near region, and
// else in the far one.
struct Reaches {
  double core = 0;
  double near = 0;
  double far = 0;
};

struct MarkovField {
  FieldShape shape = FieldShape::kHardCore;
  double hard_core = 0;
  Interaction near;
  Interaction far;

  // For two points so far apart across the axis.
  Reaches ReachesAt(double across) const;
};

// Moves the points along the axis by Metropolis-Hastings, each within its chord of the volume.
// False if some found no room outside the hard cores of the others.
bool Arrange(const MarkovField& field, const Basis& basis, const Volume& volume, Pattern& pattern,
             Random& random, Runner& runner);

}  // namespace unblink::columnar
