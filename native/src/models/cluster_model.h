#pragma once

#include <optional>
#include <vector>

#include "geometry/region_cover.h"
#include "models/cluster_shape.h"
#include "numerics/radial_grid.h"

namespace unblink {

// Random cluster centres, a Poisson number of molecules around each, and independent random points
// beside them. With `appearances` it is the double Cox process of Andersen and others (2018), and
// without it a Neyman-Scott process seen with an error.
struct ClusterModel {
  ClusterShape shape;
  double cluster_density = 0;         // kappa, per nm^2.
  double molecules_per_cluster = 0;   // mu
  std::optional<double> appearances;  // tau: each molecule is seen a Poisson number of times.
  double precision = 0;               // sigma, the error of each point along one axis.
  double clustered_share = 1;         // a, of all points.

  double Intensity() const {
    return cluster_density * molecules_per_cluster * appearances.value_or(1) / clustered_share;
  }

  // K - pi r^2, and its two parts: from two molecules of a cluster, and from one molecule.
  Eigen::ArrayXd ExcessK(const Eigen::ArrayXd& radii) const {
    return ClusterExcess(radii) + RepeatExcess(radii);
  }
  Eigen::ArrayXd ClusterExcess(const Eigen::ArrayXd& radii) const;
  Eigen::ArrayXd RepeatExcess(const Eigen::ArrayXd& radii) const;
};

// The J function of cluster models at fixed radii, by radial convolutions.
class JFunction {
 public:
  // Serves models whose scales are within a factor of about two of those of `typical`.
  JFunction(const ClusterModel& typical, const Eigen::ArrayXd& radii);

  Eigen::ArrayXd Of(const ClusterModel& model) const;

 private:
  RadialGrid grid_;
  Eigen::ArrayXXd discs_;
};

// Draws a model's points in a region, with those from clusters centred outside it.
class ClusterSimulator {
 public:
  // `region` must outlive this.
  ClusterSimulator(const ClusterModel& model, const Region& region);

  std::vector<Point> Draw(Random& random) const;

 private:
  ClusterModel model_;
  const Region& region_;
  RegionCover centres_;
  RegionCover field_;
};

}  // namespace unblink
