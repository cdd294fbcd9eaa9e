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
namespace {

using Eigen::ArrayXd;
using std::numbers::pi;

// Of a point around its cluster's centre, along one axis.
double Variance(const PointModel& model) {
  return model.shape.size * model.shape.size + model.precision * model.precision;
}

// Of the one neighbouring centre that repulsion takes away, the share within each radius, as two
// clusters blur it. The spectrum of the squared kernel is the overlap of two discs.
ArrayXd MissingWithin(const PointModel& model, const ArrayXd& radii) {
  // In inverse standard deviations: beyond this frequency the blur leaves exp(-16).
  constexpr double kHighestFrequency = 4;
  // A panel takes half a period of the Bessel function. Past so many, the share is near 1.
  constexpr double kMostHalfPeriods = 200;
  const double band = 4 * std::sqrt(pi * model.cluster_density);
  const double variance = Variance(model);
  const double highest = std::min(band, kHighestFrequency / std::sqrt(variance));
  const double half_periods = std::min(highest * radii.maxCoeff() / pi, kMostHalfPeriods);
  const Quadrature rule = Quadrature::Over(0, highest, 2 + static_cast<int>(half_periods));
  const ArrayXd x = rule.nodes / band;
  const ArrayXd weights = rule.weights * (-variance * rule.nodes.square()).exp() * (2 / pi) *
                          (x.acos() - x * (1 - x.square()).sqrt());
  return radii.unaryExpr([&](double r) {
    if (highest * r / pi > kMostHalfPeriods) return 1.0;
    double sum = 0;
    for (Eigen::Index i = 0; i < weights.size(); ++i)
      sum += weights[i] * boost::math::cyl_bessel_j(1, rule.nodes[i] * r);
    return r * sum;
  });
}

ArrayXd ExcessK(const PointModel& model, const ArrayXd& radii) {
  return model.PairMass() * GaussianPairsWithin(radii, Variance(model)) -
         MissingWithin(model, radii) / model.cluster_density;
}

// With random centres, the number of clusters that reach a disc is Poisson. Here it is taken to be
// binomial, with the same mean and with the variance that the repulsion leaves. For that variance,
// the squared kernel and the places from which a cluster reaches the disc are taken to be Gaussian.
NeighbourTheory Neighbours(const PointModel& typical, const ArrayXd& radii) {
  return [radii, of_random = Thomas().neighbours(typical, radii)](const PointModel& model,
                                                                  const ArrayXd& discounts) {
    const Neighbourhoods random = of_random(model, discounts);
    const ArrayXd reaching = -random.log_of_place;
    const double scale = pi * model.cluster_density;
    // The mean squared distance of those places from the disc's centre, times `scale`.
    const ArrayXd spread = (scale * (radii.square() / 2 + 2 * Variance(model))).max(reaching / 2);
    const ArrayXd trials = 1 + 2 * spread;
    const ArrayXd miss = 1 - reaching / trials;
    // A point's own centre keeps others away.
    const ArrayXd kept_away = reaching / (1 + spread + 2 * scale * Variance(model));
    return Neighbourhoods{trials * miss.log(), random.point_over_place * (1 + kept_away / miss)};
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

const ClusterModel& SpacedClusters() {
  static const ClusterModel model{
      .name = "spaced-clusters",
      .traits = {.has_count_law = true},
      .wording = {"Gaussian clusters around the most repulsive determinantal centres",
                  "the standard deviation along one axis"},
      .diameters = {{.of = DiameterOfShape}},
      .excess_k = ExcessK,
      .neighbours = Neighbours,
      .molecules = Molecules};
  return model;
}

}  // namespace unblink
