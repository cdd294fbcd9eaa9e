#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>

#include <Eigen/Core>

#include "data/pattern.h"
#include "geometry/slab.h"

namespace unblink {

// The area of a disc, or the volume of a ball.
inline Eigen::ArrayXd BallVolumes(const Eigen::ArrayXd& radii, int dimensions) {
  if (dimensions == 2) return std::numbers::pi * radii.square();
  return 4 * std::numbers::pi / 3 * radii.cube();
}

// The inverse of that.
inline Eigen::ArrayXd BallRadii(const Eigen::ArrayXd& volumes, int dimensions) {
  if (dimensions == 2) return (volumes / std::numbers::pi).sqrt();
  return (volumes * (3 / (4 * std::numbers::pi))).pow(1.0 / 3);
}

// How z enters the distances between the points of a slab.
//
// Neighbours within a distance lie in a ball, or else in an upright cylinder of a fixed height. If
// that holds whole clusters, each point sees a planar pattern with the same clusters, and only a
// share of the others. So all planar theory serves in three dimensions too.
class DepthView {
 public:
  // `slab` must outlive this. With no `half_height`, neighbours lie in balls.
  explicit DepthView(const Slab& slab, std::optional<double> half_height = std::nullopt)
      : slab_(&slab), has_balls_(!half_height), half_height_(half_height.value_or(0)) {}

  const Slab& slab() const { return *slab_; }
  bool has_balls() const { return has_balls_; }
  double half_height() const { return half_height_; }

  // From the squared distance in the plane.
  double SquaredDistance(double lateral, double dz) const {
    if (has_balls_) return lateral + dz * dz;
    return std::abs(dz) <= half_height_ ? lateral : kFar * kFar;
  }

  // The factor that makes up for the pairs which the slab lacks at this distance along z.
  double PairWeight(double dz) const {
    constexpr double kLeastOverlap = 0.01;  // As for the edge weights in the plane.
    if (!has_balls_) return 1 / slab_->ShareUncut(dz);
    return slab_->thickness() / std::max(slab_->Overlap(dz), kLeastOverlap);
  }

  // Up to which all neighbours of a place were observed. Below 0 if it cannot be used at all.
  double BorderDistance(double z) const;
  // A depth for each place from which empty space is measured. They vary as the points' own do.
  double ProbeDepth(std::size_t probe, const Pattern& pattern) const;

  // The slab with the density of just this pattern, which may be a simulation.
  Slab ProfileOf(const Pattern& pattern) const;
  // Of all its pairs, the weighted share that a cylinder of any width holds. It is 1 for balls.
  double ShareSeen(const Pattern& pattern) const;

 private:
  static constexpr double kFar = 1e15;  // Beyond any distance, and yet finite when squared.

  const Slab* slab_;
  bool has_balls_;
  double half_height_;
};

}  // namespace unblink
