#pragma once

#include <Eigen/Core>

namespace unblink {

// The chance that two random points of a disc, each seen with a Gaussian error of `precision`, are
// within each of `radii` of one another.
Eigen::ArrayXd DiscPairsWithin(const Eigen::ArrayXd& radii, double disc_radius, double precision);

// The same for a ball, with distances measured in the plane.
Eigen::ArrayXd BallPairsWithin(const Eigen::ArrayXd& radii, double ball_radius, double precision);

}  // namespace unblink
