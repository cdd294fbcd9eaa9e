// The arrangements that are Poisson cluster processes.
#include <cmath>

#include "base/draws.h"
#include "models/cluster_levels.h"
#include "models/gaussian_pairs.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;

ClusterShape Gaussian(double size) { return {ClusterShape::Kind::kGaussian, size}; }

// Calls fill(centre, random, sink) for random centres up to `reach` outside the region.
template <class Fill>
MoleculeSource AroundCentres(const Region& region, double reach, double density, const Fill& fill) {
  return [cover = RegionCover(region, reach), density, fill](Random& random,
                                                             const MoleculeSink& sink) {
    for (auto left = DrawPoisson(density * cover.area(), random); left > 0; --left)
      fill(cover.Draw(random), random, sink);
  };
}

void Scatter(const Point& centre, const ClusterShape& shape, double mean, Random& random,
             const MoleculeSink& sink) {
  for (auto left = DrawPoisson(mean, random); left > 0; --left)
    sink(shape.DrawAround(centre, random));
}

// No margin holds all the centres that a heavy tail reaches from. So each molecule near the region
// proposes its cluster, and one with n such molecules is kept once in n proposals. That is exact.
void DrawByMolecules(const PointModel& model, const Region& region, const RegionCover& cover,
                     double margin, Random& random, const MoleculeSink& sink) {
  std::vector<Point> near;
  for (auto left = DrawPoisson(model.MoleculeDensity() * cover.area(), random); left > 0; --left) {
    near = {cover.Draw(random)};
    if (!region.IsWithin(near.front(), margin)) continue;
    const Point centre = model.shape.DrawAround(near.front(), random);
    const double lot = Uniform(random);
    const auto is_kept = [&] { return lot * static_cast<double>(near.size()) < 1; };
    for (auto others = DrawPoisson(model.molecules_per_cluster, random); others > 0 && is_kept();
         --others) {
      if (const Point other = model.shape.DrawAround(centre, random);
          region.IsWithin(other, margin))
        near.push_back(other);
    }
    if (!is_kept()) continue;
    for (const Point& molecule : near) sink(molecule);
  }
}

class OneShape final : public Arrangement {
 public:
  OneShape() : Arrangement(Traits{}) {}

  ArrayXd ExcessK(const PointModel& model, const ArrayXd& radii) const override {
    return model.shape.PairsWithin(radii, model.precision) / model.cluster_density;
  }

  NeighbourTheory Neighbours(const PointModel& typical, const ArrayXd& radii) const override {
    return TheoryOfLevels(typical, radii, typical.shape.Reach(),
                          [](const PointModel& model, const ArrayXd& frequencies) {
                            return std::vector<ClusterLevel>{
                                {model.shape.Spectrum(frequencies), model.molecules_per_cluster}};
                          });
  }

  MoleculeSource Molecules(const PointModel& model, const Region& region,
                           double margin) const override {
    if (model.shape.has_heavy_tail()) {
      return [model, &region, margin, cover = RegionCover(region, margin)](
                 Random& random, const MoleculeSink& sink) {
        DrawByMolecules(model, region, cover, margin, random, sink);
      };
    }
    return AroundCentres(region, model.shape.Reach() + margin, model.cluster_density,
                         [model](const Point& centre, Random& random, const MoleculeSink& sink) {
                           Scatter(centre, model.shape, model.molecules_per_cluster, random, sink);
                         });
  }
};

class TwoGaussians final : public Arrangement {
 public:
  TwoGaussians()
      : Arrangement({.size_label = "Size of a cluster's core",
                     .own = {{"halo_size", "Size of its halo", 1.5, 20, true},
                             {"halo_fraction", "Share of a cluster in its halo", 0.02, 0.98}},
                     .starts = {{3, 0.5}, {6, 0.5}}}) {}

  ArrayXd ExcessK(const PointModel& model, const ArrayXd& radii) const override {
    const auto [halo_size, halo] = model.own;
    const double narrow = model.shape.size * model.shape.size;
    const double wide = halo_size * halo_size;
    return ExcessOf({{narrow, (1 - halo) * (1 - halo)},
                     {(narrow + wide) / 2, 2 * halo * (1 - halo)},
                     {wide, halo * halo}},
                    radii, model.precision) /
           model.cluster_density;
  }

  NeighbourTheory Neighbours(const PointModel& typical, const ArrayXd& radii) const override {
    return TheoryOfLevels(
        typical, radii, Reach(typical), [](const PointModel& model, const ArrayXd& frequencies) {
          const auto [halo_size, halo] = model.own;
          return std::vector<ClusterLevel>{{(1 - halo) * model.shape.Spectrum(frequencies) +
                                                halo * Gaussian(halo_size).Spectrum(frequencies),
                                            model.molecules_per_cluster}};
        });
  }

  MoleculeSource Molecules(const PointModel& model, const Region& region,
                           double margin) const override {
    return AroundCentres(region, Reach(model) + margin, model.cluster_density,
                         [model](const Point& centre, Random& random, const MoleculeSink& sink) {
                           const auto [halo_size, halo] = model.own;
                           const double count = model.molecules_per_cluster;
                           Scatter(centre, model.shape, (1 - halo) * count, random, sink);
                           Scatter(centre, Gaussian(halo_size), halo * count, random, sink);
                         });
  }

 private:
  static double Reach(const PointModel& model) { return Gaussian(model.WidestSize()).Reach(); }
};

class TwoLevels final : public Arrangement {
 public:
  TwoLevels()
      : Arrangement({.own = {{"domain_size", "Domain size", 1, 30, true},
                             {"clusters_per_domain", "Clusters per domain", 0.05, 1e3}},
                     .starts = {{5, 4}, {2.5, 2}, {10, 10}}}) {}

  ArrayXd ExcessK(const PointModel& model, const ArrayXd& radii) const override {
    const auto [domain_size, clusters] = model.own;
    const double narrow = model.shape.size * model.shape.size;
    return ExcessOf({{narrow, 1}, {narrow + domain_size * domain_size, clusters}}, radii,
                    model.precision) /
           model.cluster_density;
  }

  NeighbourTheory Neighbours(const PointModel& typical, const ArrayXd& radii) const override {
    return TheoryOfLevels(typical, radii, Reach(typical),
                          [](const PointModel& model, const ArrayXd& frequencies) {
                            const auto [domain_size, clusters] = model.own;
                            return std::vector<ClusterLevel>{
                                {model.shape.Spectrum(frequencies), model.molecules_per_cluster},
                                {Gaussian(domain_size).Spectrum(frequencies), clusters}};
                          });
  }

  MoleculeSource Molecules(const PointModel& model, const Region& region,
                           double margin) const override {
    return AroundCentres(
        region, Reach(model) + margin, model.cluster_density / model.own[1],
        [model](const Point& domain, Random& random, const MoleculeSink& sink) {
          const auto [domain_size, clusters] = model.own;
          Scatter(domain, Gaussian(domain_size), clusters, random, [&](const Point& centre) {
            Scatter(centre, model.shape, model.molecules_per_cluster, random, sink);
          });
        });
  }

 private:
  static double Reach(const PointModel& model) {
    return Gaussian(std::hypot(model.shape.size, model.own[0])).Reach();
  }
};

}  // namespace

const Arrangement& Clusters() {
  static const OneShape arrangement;
  return arrangement;
}

const Arrangement& CoreAndHalo() {
  static const TwoGaussians arrangement;
  return arrangement;
}

const Arrangement& Domains() {
  static const TwoLevels arrangement;
  return arrangement;
}

}  // namespace unblink
