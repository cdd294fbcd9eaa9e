#pragma once

#include <optional>
#include <vector>

#include "base/runner.h"
#include "geometry/density_map.h"
#include "geometry/region_cover.h"
#include "models/cluster_model.h"
#include "models/cluster_shape.h"

namespace unblink {

// Molecules that lie as a ClusterModel says, and independent random points beside them. Clusters
// with `appearances` are the double Cox process of Andersen and others (2018).
struct PointModel {
  ClusterShape shape;
  double cluster_density = 0;         // kappa, per nm^2.
  double molecules_per_cluster = 0;   // mu
  std::optional<double> appearances;  // tau: each molecule is seen a Poisson number of times.
  double precision = 0;               // sigma, the error of each point along one axis.
  double clustered_share = 1;         // a, of all points.
  const ClusterModel* kind = &Thomas();
  OwnValues own;
  // The squared errors of the points follow a gamma distribution, with this coefficient of
  // variation.
  double error_variation = 0;
  // If not null, clusters and random points are as frequent as this says, and otherwise the same
  // everywhere. Repelling molecules take no heed of it. It must outlive the model.
  const DensityMap* ground = nullptr;

  const ModelTraits& traits() const { return kind->traits; }
  // The value of one of the model's own parameters.
  double Own(std::string_view key) const;
  ClusterShape Error() const { return {ClusterShape::Kind::kGaussian, precision}; }

  // Its size, or that of a halo or domain.
  double WidestSize() const;
  double MoleculeDensity() const { return cluster_density * molecules_per_cluster; }
  double Intensity() const { return MoleculeDensity() * appearances.value_or(1) / clustered_share; }

  // K - pi r^2, and its two parts: from two molecules, and from one molecule.
  Eigen::ArrayXd ExcessK(const Eigen::ArrayXd& radii) const {
    return ClusterExcess(radii) + RepeatExcess(radii);
  }
  Eigen::ArrayXd ClusterExcess(const Eigen::ArrayXd& radii) const;
  Eigen::ArrayXd RepeatExcess(const Eigen::ArrayXd& radii) const;
};

// J, G and A at fixed radii. The background enters by the Palm distribution of a superposition.
class NeighbourCurves {
 public:
  // Serves models like `typical`, which must have more than pairs.
  NeighbourCurves(const PointModel& typical, const Eigen::ArrayXd& radii)
      : radii_(radii), theory_(typical.kind->neighbours(typical, radii)) {}

  Eigen::ArrayXd J(const PointModel& model) const;
  Eigen::ArrayXd G(const PointModel& model) const { return 1 - A(model, 0); }
  // The mean of discount^N, with N a point's neighbours (Chiu, 2008).
  Eigen::ArrayXd A(const PointModel& model, double discount) const;

 private:
  // Where the density is at its mean.
  Neighbourhoods WithBackground(const PointModel& model, double discount) const;

  Eigen::ArrayXd radii_;
  NeighbourTheory theory_;
};

// Draws a model's points in a region, with those from molecules outside it.
class PointSimulator {
 public:
  // `region` must outlive this.
  PointSimulator(const PointModel& model, const Region& region);

  std::vector<Point> Draw(Random& random, Runner& runner) const;

 private:
  PointModel model_;
  const Region& region_;
  MoleculeSource molecules_;
  RegionCover field_;
};

}  // namespace unblink
