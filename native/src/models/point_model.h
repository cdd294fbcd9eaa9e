#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "base/runner.h"
#include "geometry/density_map.h"
#include "geometry/region_cover.h"
#include "models/cluster_model.h"
#include "models/cluster_shape.h"
#include "models/count_law.h"
#include "models/error_levels.h"

namespace unblink {

// Molecules that lie as a ClusterModel says, and independent random points beside them. Clusters
// with `appearances` are the double Cox process of Andersen and others (2018).
struct PointModel {
  ClusterShape shape;
  double cluster_density = 0;         // kappa, per nm^2.
  double molecules_per_cluster = 0;   // mu
  std::optional<double> appearances;  // tau, the mean number of times that a molecule is seen.
  double precision = 0;               // sigma, the error of each point along one axis.
  double clustered_share = 1;         // a, of all points.
  const ClusterModel* kind = &Thomas();
  OwnValues own;
  // If not null, each point has an error of its own, and `precision` is their root mean square. It
  // must outlive the model.
  const ErrorLevels* error_levels = nullptr;
  // If not null, clusters and random points are as frequent as this says, and otherwise the same
  // everywhere. Repelling molecules take no heed of it. It must outlive the model.
  const DensityMap* ground = nullptr;
  // Of the molecules per cluster and of the appearances, as in CountLaw. Empty for Poisson counts.
  std::optional<double> count_variation;
  std::optional<double> appearance_variation;
  // The share of the points that has a twin close by: another piece of its molecule, which linking
  // left. Each such pair takes the place of two molecules.
  double piece_share = 0;

  // In 3D, all of the above is of the view along z through the cylinders of a DepthView, which hold
  // this share of the clusters and random points.
  double share_seen = 1;
  double size_z = 0;       // As the shape's size, along z. It is 0 in 2D.
  double precision_z = 0;  // The root mean square of the errors in z.

  const ModelTraits& traits() const { return kind->traits; }
  // The value of one of the model's own parameters.
  double Own(std::string_view key) const;
  // What that with this index is fitted as a multiple of.
  double UnitOfOwn(std::size_t i) const {
    if (kind->own[i].is_count) return molecules_per_cluster;
    return kind->own[i].option.is_length ? shape.size : 1;
  }
  // With the model's own counts kept in proportion, unless they are among those `given`.
  void SetMoleculesPerCluster(double count, const ModelForm& given);
  double SpreadZ() const { return shape.WithSize(size_z).Spread(); }
  // With the density of all clusters, and not just of those that a cylinder holds.
  PointModel InWholeSlab() const;
  // Of the ellipsoid that holds kShareInDiameter of a Gaussian cluster or a ball.
  double ClusterVolume() const;

  ClusterShape Error() const { return {ClusterShape::Kind::kGaussian, precision}; }

  ClusterShape DrawError(Random& random) const;  // That of one point.
  // Its size, or that of a halo or domain.
  double WidestSize() const;
  CountLaw Counts() const { return CountLaw(molecules_per_cluster, count_variation); }
  CountLaw Appearances() const { return CountLaw(appearances.value_or(1), appearance_variation); }
  // The integral of g - 1 over the pairs within clusters, for the molecules alone.
  double PairMass() const {
    return CountLaw::PairFactor(molecules_per_cluster, count_variation) / cluster_density;
  }
  // Of those in clusters.
  double MoleculeDensity() const {
    return cluster_density * molecules_per_cluster / kind->main_share(*this);
  }
  // Of a piece, around the other.
  ClusterShape PieceOffset() const;
  // The Fourier transform of the density of a point's error.
  Eigen::ArrayXd ErrorSpectrum(const Eigen::ArrayXd& frequencies) const;
  double Intensity() const { return MoleculeDensity() * appearances.value_or(1) / clustered_share; }

  // K - pi r^2, and its two parts: from two molecules, and from one molecule.
  Eigen::ArrayXd ExcessK(const Eigen::ArrayXd& radii) const {
    return ClusterExcess(radii) + RepeatExcess(radii);
  }
  Eigen::ArrayXd ClusterExcess(const Eigen::ArrayXd& radii) const;
  Eigen::ArrayXd RepeatExcess(const Eigen::ArrayXd& radii) const;
  // g - 1, at radii above 0.
  Eigen::ArrayXd ExcessG(const Eigen::ArrayXd& radii) const;
};

// J, G and A at fixed radii. The background enters by the Palm distribution of a superposition.
class NeighbourCurves {
 public:
  // Serves models like `typical`, which must have more than pairs.
  NeighbourCurves(const PointModel& typical, const Eigen::ArrayXd& radii)
      : radii_(radii), theory_(typical.kind->neighbours(typical, radii)) {}

  Eigen::ArrayXd J(const PointModel& model) const { return J(model, 0 * radii_); }
  // With a discount for each radius: A over the same mean around any place.
  Eigen::ArrayXd J(const PointModel& model, const Eigen::ArrayXd& discounts) const;
  // Where the density varies by more than the model knows, with this relative variance for each
  // radius.
  Eigen::ArrayXd J(const PointModel& model, const Eigen::ArrayXd& discounts,
                   const Eigen::ArrayXd& unevenness) const;
  Eigen::ArrayXd G(const PointModel& model) const { return 1 - A(model, 0); }
  // The mean of discount^N, with N a point's neighbours (Chiu, 2008).
  Eigen::ArrayXd A(const PointModel& model, double discount) const;

 private:
  // Where the density is at its mean.
  Neighbourhoods WithBackground(const PointModel& model, const Eigen::ArrayXd& discounts) const;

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
  std::vector<Point> WithPieces(const std::vector<Point>& points, Random& random) const;

  PointModel model_;
  const Region& region_;
  MoleculeSource molecules_;
  RegionCover field_;
};

}  // namespace unblink
