#pragma once

#include <cstdint>
#include <functional>
#include <utility>

#include <Eigen/Core>

#include "base/random.h"
#include "geometry/points.h"

namespace unblink {

// At this smoothness, two molecules of a cluster are r apart with density exp(-r / size).
inline constexpr double kExponentialSmoothness = -0.25;

inline constexpr double kShareInDiameter = 0.95;  // Of a cluster's molecules.

// For a cluster that has share_within(r) of its molecules within r of its centre. The diameter must
// be under 100 times `size`.
double DiameterOf(const std::function<double(double)>& share_within, double size);

// Of the ellipsoid that holds that share of a Gaussian with these standard deviations.
double GaussianVolume(double lateral, double axial);

// How molecules lie around their cluster's centre: the density k_X of Andersen and others (2018).
// Sizes and the smoothness are those of spatstat.
struct ClusterShape {
  enum class Kind : std::uint8_t {
    kGaussian,       // `size` is the standard deviation along one axis.
    kDisc,           // Even within the radius `size`.
    kCauchy,         // Falls as (1 + r^2 / size^2)^(-3/2).
    kVarianceGamma,  // Falls as r^smoothness K_smoothness(r / size).
    kBall,           // A ball of the radius `size`, seen along z.
  };

  Kind kind = Kind::kGaussian;
  double size = 0;
  double smoothness = kExponentialSmoothness;  // Above -1/2.

  ClusterShape WithSize(double other) const { return {kind, other, smoothness}; }

  // The Fourier transform of the density.
  Eigen::ArrayXd Spectrum(const Eigen::ArrayXd& frequencies) const;

  // The chance that two molecules of a cluster, each seen with a Gaussian error of `precision`, are
  // within each radius of one another.
  Eigen::ArrayXd PairsWithin(const Eigen::ArrayXd& radii, double precision) const;

  // Of the molecules, those within `radius` of the centre.
  double ShareWithin(double radius) const;
  double Diameter() const;

  // The standard deviation along one axis. Cauchy has none, and gives that of the Gaussian with
  // the same median distance.
  double Spread() const;
  // From the centre, to hold all but about 1e-5 of the molecules; 5% for a heavy tail.
  double Reach() const;
  bool has_heavy_tail() const { return kind == Kind::kCauchy; }

  // In 3D, for a Gaussian or a ball: an offset from the centre, whose z is in units of the size.
  std::pair<Point, double> DrawInSpace(Random& random) const;
  Point DrawAround(const Point& centre, Random& random) const;
};

}  // namespace unblink
