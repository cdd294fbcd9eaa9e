#include "models/kinds/one_shape.h"

#include <utility>
#include <vector>

#include "models/cluster_levels.h"
#include "models/poisson_clusters.h"

namespace unblink {
namespace one_shape {
namespace {

using Eigen::ArrayXd;
using enum ClusterShape::Kind;

// No margin holds all the centres that a heavy tail reaches from. So each molecule near the region
// proposes its cluster, and one with n such molecules is kept once in n proposals. That is exact.
void DrawByMolecules(const PointModel& model, const Region& region, const RegionCover& cover,
                     double margin, Random& random, const MoleculeSink& sink) {
  const CountLaw counts = model.Counts();
  std::vector<Point> near;
  const double proposals = model.MoleculeDensity() * PeakOf(model.ground) * cover.area();
  for (auto left = DrawPoisson(proposals, random); left > 0; --left) {
    near = {cover.Draw(random)};
    if (!region.IsWithin(near.front(), margin)) continue;
    const Point centre = model.shape.DrawAround(near.front(), random);
    if (!IsKept(model.ground, centre, random)) continue;
    const double lot = Uniform(random);
    const auto is_kept = [&] { return lot * static_cast<double>(near.size()) < 1; };
    for (auto others = counts.DrawSiblings(random); others > 0 && is_kept(); --others) {
      if (const Point other = model.shape.DrawAround(centre, random);
          region.IsWithin(other, margin))
        near.push_back(other);
    }
    if (!is_kept()) continue;
    for (const Point& molecule : near) sink(molecule);
  }
}

ArrayXd ExcessK(const PointModel& model, const ArrayXd& radii) {
  return model.shape.PairsWithin(radii, model.precision) * model.PairMass();
}

NeighbourTheory Neighbours(const PointModel& typical, const ArrayXd& radii) {
  return TheoryOfLevels(
      typical, radii, typical.shape.Reach(),
      [](const PointModel& model, const ArrayXd& frequencies) {
        return std::vector<ClusterLevel>{{model.shape.Spectrum(frequencies), model.Counts()}};
      });
}

MoleculeSource Molecules(const PointModel& model, const Region& region, double margin) {
  if (model.shape.has_heavy_tail()) {
    return [model, &region, margin, cover = RegionCover(region, margin)](Random& random,
                                                                         const MoleculeSink& sink) {
      DrawByMolecules(model, region, cover, margin, random, sink);
    };
  }
  return AroundCentres(region, model.shape.Reach() + margin, model.cluster_density, model.ground,
                       [model, counts = model.Counts()](const Point& centre, Random& random,
                                                        const MoleculeSink& sink) {
                         Scatter(centre, model.shape, counts, random, sink);
                       });
}

ClusterModel WithTheory(ClusterModel model) {
  model.traits.has_count_law = true;
  model.diameters = {{.of = DiameterOfShape}};
  model.excess_k = ExcessK;
  model.neighbours = Neighbours;
  model.molecules = Molecules;
  return model;
}

}  // namespace
}  // namespace one_shape

const ClusterModel& Thomas() {
  static const ClusterModel model = one_shape::WithTheory(
      {.name = "thomas",
       .traits = {.has_likelihood = true},
       .wording = {"Gaussian clusters", "the standard deviation along one axis"}});
  return model;
}

const ClusterModel& DoubleThomas() {
  static const ClusterModel model = [] {
    ClusterModel same = Thomas();
    same.synonym_of = std::exchange(same.name, "double-thomas");
    return same;
  }();
  return model;
}

const ClusterModel& ThomasExponential() {
  static const ClusterModel model = one_shape::WithTheory(
      {.name = "thomas-exponential",
       .shape = kVarianceGamma,
       .wording = {"an exponential pair correlation", "the decay length of the pair correlation",
                   "Cluster size, as a decay length"}});
  return model;
}

const ClusterModel& Matern() {
  static const ClusterModel model =
      one_shape::WithTheory({.name = "matern",
                             .shape = kDisc,
                             .wording = {"evenly filled discs", "their radius", "Cluster radius"}});
  return model;
}

const ClusterModel& Balls() {
  static const ClusterModel model =
      one_shape::WithTheory({.name = "matern",
                             .shape = kBall,
                             .wording = {"evenly filled balls", "their radius", "Cluster radius"}});
  return model;
}

const ClusterModel& Cauchy() {
  static const ClusterModel model =
      one_shape::WithTheory({.name = "cauchy",
                             .shape = kCauchy,
                             .wording = {"Cauchy clusters", "the scale of their density",
                                         "Cluster size, as the scale of its density"}});
  return model;
}

const ClusterModel& VarianceGamma() {
  static const ClusterModel model = one_shape::WithTheory(
      {.name = "variance-gamma",
       .shape = kVarianceGamma,
       .smoothness =
           FormOption{&ModelForm::smoothness,
                      "smoothness",
                      "Smoothness",
                      {-0.49, 100},
                      "For variance-gamma: from a sharp peak to nearly Gaussian. By default "
                      "-0.25, which gives an exponential pair correlation."},
       .wording = {"variance-gamma clusters", "the scale of their density",
                   "Cluster size, as the scale of its density"}});
  return model;
}

}  // namespace unblink
