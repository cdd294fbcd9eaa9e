#include "models/cluster_model.h"

#include <cmath>

#include <boost/random/poisson_distribution.hpp>

namespace unblink {
namespace {

using Eigen::ArrayXd;
using Eigen::ArrayXXd;

ClusterShape ErrorOf(const ClusterModel& model) {
  return {ClusterShape::Kind::kGaussian, model.precision};
}

double Reach(const ClusterModel& model) { return model.shape.Reach() + ErrorOf(model).Reach(); }

double FinestDetail(const ClusterModel& model) {
  if (model.appearances) return model.precision;
  const bool has_peak = model.shape.kind != ClusterShape::Kind::kGaussian;
  return std::hypot(model.precision, model.shape.size / (has_peak ? 4 : 1));
}

std::int64_t DrawCount(double mean, Random& random) {
  return mean > 0 ? boost::random::poisson_distribution<std::int64_t>(mean)(random) : 0;
}

}  // namespace

ArrayXd ClusterModel::ClusterExcess(const ArrayXd& radii) const {
  return clustered_share * clustered_share / cluster_density * shape.PairsWithin(radii, precision);
}

ArrayXd ClusterModel::RepeatExcess(const ArrayXd& radii) const {
  if (!appearances) return ArrayXd::Zero(radii.size());
  return clustered_share * *appearances / Intensity() * ErrorOf(*this).PairsWithin(radii, 0);
}

JFunction::JFunction(const ClusterModel& typical, const ArrayXd& radii)
    : grid_(radii.maxCoeff() + 1.2 * Reach(typical), FinestDetail(typical)),
      discs_(grid_.DiscSpectra(radii)) {}

// J is the chance that a point has none of its own cluster within r: those of other clusters cancel
// against F. Functions are of the distance from that point to a molecule or a centre.
ArrayXd JFunction::Of(const ClusterModel& model) const {
  const ArrayXd cluster = model.shape.Spectrum(grid_.frequencies());
  const ArrayXd error = ErrorOf(model).Spectrum(grid_.frequencies());
  const ArrayXd from_parent = model.appearances ? error : error * cluster;
  const ArrayXXd in_disc = grid_.Values(discs_.colwise() * from_parent).max(0.0);
  // The chance that the point's own parent puts another point in the disc.
  ArrayXXd hit = 1 - (-model.appearances.value_or(model.molecules_per_cluster) * in_disc).exp();
  if (model.appearances) {
    const ArrayXXd from_centre =
        1 - (-model.molecules_per_cluster * grid_.Convolve(hit, cluster).max(0.0)).exp();
    hit += (1 - hit) * grid_.Convolve(from_centre, cluster);
  }
  return 1 -
         model.clustered_share * grid_.Integrals(hit.colwise() * grid_.Values(from_parent).col(0));
}

ClusterSimulator::ClusterSimulator(const ClusterModel& model, const Region& region)
    : model_(model), region_(region), centres_(region, Reach(model)), field_(region, 0) {}

std::vector<Point> ClusterSimulator::Draw(Random& random) const {
  std::vector<Point> points;
  const ClusterShape error = ErrorOf(model_);
  for (auto clusters = DrawCount(model_.cluster_density * centres_.area(), random); clusters > 0;
       --clusters) {
    const Point centre = centres_.Draw(random);
    for (auto molecules = DrawCount(model_.molecules_per_cluster, random); molecules > 0;
         --molecules) {
      const Point molecule = model_.shape.DrawAround(centre, random);
      for (auto seen = model_.appearances ? DrawCount(*model_.appearances, random) : 1; seen > 0;
           --seen) {
        if (const Point point = error.DrawAround(molecule, random); region_.Contains(point))
          points.push_back(point);
      }
    }
  }
  const double unclustered = model_.Intensity() * (1 - model_.clustered_share) * region_.area();
  for (auto left = DrawCount(unclustered, random); left > 0; --left)
    points.push_back(field_.DrawInside(region_, random));
  return points;
}

}  // namespace unblink
