#pragma once

#include <algorithm>
#include <vector>

#include <Eigen/Core>

namespace unblink {

// The chance that two points are within each radius of one another, if each is spread around the
// same place with this variance along one axis.
inline Eigen::ArrayXd GaussianPairsWithin(const Eigen::ArrayXd& radii, double variance) {
  return 1 - (-radii.square() / std::max(4 * variance, 1e-30)).exp();
}

// A Gaussian part of g - 1, as Thomas clusters of this variance give.
struct GaussianPairs {
  double variance = 0;
  double mass = 0;  // Its integral over the plane.
};

// K - pi r^2 of a sum of such parts, seen with an error of `precision`.
inline Eigen::ArrayXd ExcessOf(const std::vector<GaussianPairs>& parts, const Eigen::ArrayXd& radii,
                               double precision) {
  Eigen::ArrayXd excess = Eigen::ArrayXd::Zero(radii.size());
  for (const auto& [variance, mass] : parts)
    excess += mass * GaussianPairsWithin(radii, variance + precision * precision);
  return excess;
}

}  // namespace unblink
