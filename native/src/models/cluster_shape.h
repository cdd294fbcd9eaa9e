#pragma once

#include <cstdint>

#include <Eigen/Core>

#include "base/random.h"
#include "geometry/points.h"

namespace unblink {

// How molecules lie around their cluster's centre: the density k_X of Andersen and others (2018).
struct ClusterShape {
  enum class Kind : std::uint8_t {
    kGaussian,     // `size` is the standard deviation along one axis, omega.
    kExponential,  // Two molecules of a cluster are r apart with density exp(-r / size), eta.
  };

  Kind kind = Kind::kGaussian;
  double size = 0;

  // The Fourier transform of the density.
  Eigen::ArrayXd Spectrum(const Eigen::ArrayXd& frequencies) const;

  // The chance that two molecules of a cluster, each seen with a Gaussian error of `precision`, are
  // within each radius of one another.
  Eigen::ArrayXd PairsWithin(const Eigen::ArrayXd& radii, double precision) const;

  // The standard deviation along one axis.
  double Spread() const;
  // From the centre, to hold all but about 1e-5 of the molecules.
  double Reach() const;

  Point DrawAround(const Point& centre, Random& random) const;
};

}  // namespace unblink
