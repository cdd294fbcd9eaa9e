#pragma once

#include <vector>

#include "base/runner.h"
#include "models/cluster_model.h"
#include "models/gaussian_pairs.h"

namespace unblink {

// How the first generation lies, and each generation's newcomers.
struct Scattering {
  enum class Kind : std::uint8_t { kPoisson, kDeterminantal, kPermanental };
  Kind kind = Kind::kPoisson;
  double range = 0;
};

// From one generation to the next.
struct Reproduction {
  double offspring = 0;  // The mean count of each point.
  double variation = 0;  // The coefficient of variation of that mean between points.
  double spread = 0;     // Of the offspring around their parent, along one axis.
  double survival = 1;   // The chance that an offspring is kept,
  double retention = 0;  // and that its parent is.
  double newcomers = 0;  // Per nm^2.

  double Growth() const { return offspring * survival + retention; }
};

// The iterated cluster process of Møller and Christoffersen (2018), with Gaussian kernels.
struct IteratedProcess {
  Scattering scattering;
  double first_density = 0;
  std::vector<Reproduction> steps;
  bool starts_at_random = false;  // Then only the newcomers follow `scattering`.

  // The limit of repeating `step`, whose growth must be below 1. It starts at random with the
  // limit's density, and runs until 1e-4 of the points descend from that start.
  static IteratedProcess Limit(const Scattering& scattering, const Reproduction& step);

  Scattering FirstScattering() const { return starts_at_random ? Scattering() : scattering; }

  // Of the last generation.
  double Intensity() const;
  std::vector<GaussianPairs> Pairs() const;
  std::vector<Point> Draw(const Region& region, Random& random, Runner& runner) const;

  // About how many points a draw makes on its way.
  double Effort(const Region& region) const;
};

}  // namespace unblink
