// Directions and axes, on the circle or the sphere. All angles are in radians.
#pragma once

#include <cmath>
#include <numbers>

#include <Eigen/Core>

#include "base/random.h"

namespace unblink {

inline constexpr double kHalfTurn = std::numbers::pi;
inline constexpr double kDegree = kHalfTurn / 180;

// A unit vector. On the circle its z is 0.
using Orientation = Eigen::Vector3d;

// The azimuth runs from x towards y, and the elevation from their plane towards z.
Orientation OrientationAt(double azimuth, double elevation);
inline double AzimuthOf(const Orientation& u) { return std::atan2(u.y(), u.x()); }
inline double ElevationOf(const Orientation& u) {
  return std::atan2(u.z(), std::hypot(u.x(), u.y()));
}

// Its columns are a level vector across `pole`, one across both, and the pole.
Eigen::Matrix3d FrameAround(const Orientation& pole);

// Those of two orientations have the dot product cos(angle) for directions. For axes it is
// cos(2 angle) on the circle, and (3 cos^2(angle) - 1) / 2 on the sphere.
using Harmonics = Eigen::Matrix<double, 5, 1>;

struct OrientationSpace {
  bool on_sphere = false;
  bool of_axes = false;  // Then u and -u are the same.

  double LargestAngle() const { return of_axes ? kHalfTurn / 2 : kHalfTurn; }
  // The length or area within this angle of an orientation.
  double Cap(double angle) const {
    return on_sphere ? 2 * kHalfTurn * (1 - std::cos(angle)) : 2 * angle;
  }
  double Measure() const { return Cap(LargestAngle()); }  // sigma_k, halved for axes.
  // Of the angle between the two.
  double Cosine(const Orientation& a, const Orientation& b) const {
    return of_axes ? std::abs(a.dot(b)) : a.dot(b);
  }
  // Of an axis, the end that has a positive z, or else a positive y.
  Orientation Canonical(const Orientation& u) const;
  Harmonics HarmonicsOf(const Orientation& u) const;
  Orientation DrawUniform(Random& random) const;
};

// Weighted sums of u and of its outer product, which are all that a mean or a fit needs.
struct OrientationMoments {
  double weight = 0;
  Eigen::Vector3d first = Eigen::Vector3d::Zero();
  Eigen::Matrix3d second = Eigen::Matrix3d::Zero();

  void Add(const Orientation& u, double own_weight = 1);
  void operator+=(const OrientationMoments& more);
  // The mean squared cosine to `u`.
  double ScatterAlong(const Orientation& u) const { return u.dot(second * u) / weight; }
  // As columns, from the least scatter to the most.
  Eigen::Matrix3d PrincipalAxes() const;
};

struct MeanOrientation {
  Orientation orientation;
  // From 0 for an even spread to 1 if all agree: the mean resultant length of directions, and the
  // nematic order parameter of axes.
  double order = 0;
};

MeanOrientation MeanOf(const OrientationMoments& moments, const OrientationSpace& space);

}  // namespace unblink
