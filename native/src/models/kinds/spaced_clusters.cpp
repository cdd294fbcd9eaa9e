#include "models/kinds/spaced_clusters.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <boost/math/special_functions/bessel.hpp>

#include "models/correlated_points.h"
#include "models/gaussian_pairs.h"
#include "models/poisson_clusters.h"
#include "numerics/quadrature.h"

namespace unblink {
namespace spaced_clusters {
namespace {

using Eigen::ArrayXd;
using std::numbers::pi;

// Of a point around its cluster's centre, along one axis.
double Variance(const PointModel& model) {
  return model.shape.size * model.shape.size + model.precision * model.precision;
}

// The spectrum of 1 - g of the centres, times their density, is the overlap of two discs. This rule
// integrates over the frequency with that as its weight, as two Gaussians of `variance` blur it. It
// resolves Bessel functions of the frequency times up to `longest`.
Quadrature OverRepulsion(double density, double variance, double longest) {
  // In inverse standard deviations: beyond this frequency the blur leaves exp(-16).
  constexpr double kHighestFrequency = 4;
  const double band = 4 * std::sqrt(pi * density);
  const double highest = std::min(band, kHighestFrequency / std::sqrt(variance));
  // A panel takes half a period.
  Quadrature rule = Quadrature::Over(0, highest, 2 + static_cast<int>(highest * longest / pi));
  const ArrayXd x = rule.nodes / band;
  rule.weights *=
      (-variance * rule.nodes.square()).exp() * (2 / pi) * (x.acos() - x * (1 - x.square()).sqrt());
  return rule;
}

// Repulsion takes away one neighbouring cluster. This is the share of it within each radius.
ArrayXd MissingWithin(const PointModel& model, const ArrayXd& radii) {
  // In mean spacings of the centres. Beyond, that share is taken to be all: it is over 0.99.
  constexpr double kLongestRange = 50;
  const double range = kLongestRange / std::sqrt(model.cluster_density) + model.shape.Reach() +
                       model.Error().Reach();
  const Quadrature rule =
      OverRepulsion(model.cluster_density, Variance(model), std::min(radii.maxCoeff(), range));
  return radii.unaryExpr([&](double r) {
    if (r > range) return 1.0;
    double sum = 0;
    for (Eigen::Index i = 0; i < rule.nodes.size(); ++i)
      sum += rule.weights[i] * boost::math::cyl_bessel_j(1, rule.nodes[i] * r);
    return r * sum;
  });
}

ArrayXd ExcessK(const PointModel& model, const ArrayXd& radii) {
  return model.PairMass() * GaussianPairsWithin(radii, Variance(model)) -
         MissingWithin(model, radii) / model.cluster_density;
}

// With random centres, the number of clusters that reach a disc is Poisson. Here it is taken to be
// binomial, with the same mean and with the variance that the repulsion leaves. For that variance,
// the places from which a cluster reaches the disc are taken to be Gaussian.
NeighbourTheory Neighbours(const PointModel& typical, const ArrayXd& radii) {
  return [radii, of_random = Thomas().neighbours(typical, radii)](const PointModel& model,
                                                                  const ArrayXd& discounts) {
    const Neighbourhoods random = of_random(model, discounts);
    const ArrayXd reaching = -random.log_of_place;
    const double density = model.cluster_density;
    // Along one axis. Where those places fill a disc, it is at least that disc's.
    const ArrayXd variances =
        (radii.square() / 4 + Variance(model)).max(reaching / (4 * pi * density));
    const ArrayXd trials = variances.unaryExpr([&](double variance) {
      const Quadrature rule = OverRepulsion(density, variance, 0);
      return 2 * pi * density / (rule.weights * rule.nodes).sum();
    });
    const ArrayXd miss = 1 - reaching / trials;
    // The share of the clusters that a point's own keeps from the disc.
    const ArrayXd sizable = radii.max(1e-6 * model.shape.size);
    const ArrayXd kept_away = MissingWithin(model, sizable) / (pi * density * sizable.square());
    return Neighbourhoods{trials * miss.log(),
                          random.point_over_place * (1 + reaching * kept_away / miss)};
  };
}

// Centres are slow to draw, so those of empty clusters are left out from the start.
MoleculeSource Molecules(const PointModel& model, const Region& region, double margin) {
  return [model, &region, margin](Random& random, const MoleculeSink& sink) {
    const CountLaw counts = model.Counts();
    const double filled = counts.AnyChild(Eigen::ArrayXXd::Ones(1, 1))(0, 0);
    DrawMostRepulsive(region, model.shape.Reach() + margin,
                      model.cluster_density * PeakOf(model.ground), filled, random,
                      [&](const Point& centre) {
                        if (!IsKept(model.ground, centre, random)) return;
                        auto left = counts.Draw(random);
                        while (left == 0) left = counts.Draw(random);
                        for (; left > 0; --left) sink(model.shape.DrawAround(centre, random));
                      });
  };
}

}  // namespace
}  // namespace spaced_clusters

const ClusterModel& SpacedClusters() {
  static const ClusterModel model{
      .name = "spaced-clusters",
      .traits = {.has_count_law = true},
      .wording = {"Gaussian clusters around the most repulsive determinantal centres",
                  "the standard deviation along one axis"},
      .diameters = {{.of = DiameterOfShape}},
      .excess_k = spaced_clusters::ExcessK,
      .neighbours = spaced_clusters::Neighbours,
      .molecules = spaced_clusters::Molecules};
  return model;
}

}  // namespace unblink
