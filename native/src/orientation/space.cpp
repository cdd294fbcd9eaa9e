#include "orientation/space.h"

#include <tuple>

#include "numerics/linear_algebra.h"

namespace unblink {

Orientation OrientationAt(double azimuth, double elevation) {
  const double level = std::cos(elevation);
  return {level * std::cos(azimuth), level * std::sin(azimuth), std::sin(elevation)};
}

Eigen::Matrix3d FrameAround(const Orientation& pole) {
  const double azimuth = AzimuthOf(pole);
  Eigen::Matrix3d frame;
  frame.col(0) = OrientationAt(azimuth + kHalfTurn / 2, 0);
  frame.col(1) = OrientationAt(azimuth, ElevationOf(pole) + kHalfTurn / 2);
  frame.col(2) = pole;
  return frame;
}

Orientation OrientationSpace::Canonical(const Orientation& u) const {
  if (!of_axes || std::tuple(u.z(), u.y(), u.x()) > std::tuple(0.0, 0.0, 0.0)) return u;
  return Orientation::Zero() - u;  // A plain minus would turn a z of 0 into -0.
}

Harmonics OrientationSpace::HarmonicsOf(const Orientation& u) const {
  const double x = u.x();
  const double y = u.y();
  const double z = u.z();
  if (!of_axes) return {x, y, z, 0, 0};
  if (!on_sphere) return {x * x - y * y, 2 * x * y, 0, 0, 0};
  constexpr double kRoot = std::numbers::sqrt3;
  return {kRoot * (x * x - y * y) / 2, kRoot * x * y, kRoot * x * z, kRoot * y * z,
          (3 * z * z - 1) / 2};
}

Orientation OrientationSpace::DrawUniform(Random& random) const {
  const double azimuth = 2 * kHalfTurn * Uniform(random);
  return OrientationAt(azimuth, on_sphere ? std::asin(2 * Uniform(random) - 1) : 0);
}

void OrientationMoments::Add(const Orientation& u, double own_weight) {
  weight += own_weight;
  first += own_weight * u;
  second += own_weight * u * u.transpose();
}

void OrientationMoments::operator+=(const OrientationMoments& more) {
  weight += more.weight;
  first += more.first;
  second += more.second;
}

Eigen::Matrix3d OrientationMoments::PrincipalAxes() const {
  return ModesOfSymmetric(second).vectors;
}

MeanOrientation MeanOf(const OrientationMoments& moments, const OrientationSpace& space) {
  const Eigen::Matrix3d& second = moments.second;
  const double length = moments.first.norm();
  if (!space.of_axes && length > 0) return {moments.first / length, length / moments.weight};
  const Orientation axis = space.Canonical(
      space.on_sphere
          ? Orientation(moments.PrincipalAxes().col(2))
          : OrientationAt(std::atan2(2 * second(0, 1), second(0, 0) - second(1, 1)) / 2, 0));
  // Directions that cancel still share an axis.
  if (!space.of_axes) return {axis, 0};
  const double scatter = moments.ScatterAlong(axis);
  return {axis, space.on_sphere ? (3 * scatter - 1) / 2 : 2 * scatter - 1};
}

}  // namespace unblink
