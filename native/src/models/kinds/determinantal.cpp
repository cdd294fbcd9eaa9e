#include "models/kinds/determinantal.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include <boost/math/distributions/non_central_chi_squared.hpp>

#include "base/text.h"
#include "models/correlated_points.h"
#include "models/gaussian_pairs.h"
#include "models/point_model.h"
#include "numerics/linear_algebra.h"
#include "numerics/quadrature.h"
#include "unblink/base/error.h"

namespace unblink {
namespace determinantal {
namespace {

using Eigen::ArrayXd;
using Eigen::Index;
using Eigen::MatrixXd;
using std::numbers::pi;

// The numbers of the quadrature are judgements that trade time against accuracy. Lengths are in
// localization errors, unless they say otherwise.
//
// The exact chance of a hit is needed only this near the disc's edge, and only up to this radius.
// Elsewhere the edge is taken to be straight.
constexpr double kExactNearEdge = 5;
constexpr double kExactUpToRadius = 50;
// The blurred edge has panels of its own, which reach this far to either side.
constexpr double kEdgeHalfWidth = 4;
constexpr int kEdgePanels = 2;
// The disc within has one panel, and one more for each kRangesPerPanel ranges of the repulsion.
constexpr double kRangesPerPanel = 2;
constexpr double kMostExtraPanels = 5;
// Angular mode m falls about as exp(-(m range / 2 radius)^2), which is 0.002 after kModesPerRange
// modes for each range in the radius.
constexpr double kModesPerRange = 5;
constexpr double kMostExtraModes = 60;
constexpr int kFewestModes = 4;
// For the distance from a point to its own molecule, which is longer with a chance of 4e-5.
constexpr double kErrorReach = 4.5;
constexpr int kErrorPanels = 2;

double Overcrowding(const PointModel& model) {
  return std::max(0.0, std::log(pi * model.shape.size * model.shape.size * model.cluster_density));
}

// The chance that a molecule this far from the disc's centre gives a point in the disc that is
// marked, as each is with the chance 1 - discount.
double HitChance(const PointModel& model, double discount, double radius, double distance) {
  const double sigma = model.precision;
  double inside = std::erfc((distance - radius) / (std::numbers::sqrt2 * sigma + 1e-12)) / 2;
  if (std::abs(distance - radius) < kExactNearEdge * sigma && radius < kExactUpToRadius * sigma) {
    inside = cdf(boost::math::non_central_chi_squared(2, std::pow(distance / sigma, 2)),
                 std::pow(radius / sigma, 2));
  }
  const double marked = (1 - discount) * inside;
  return model.appearances ? -std::expm1(-*model.appearances * marked) : marked;
}

// Finer across the disc's blurred edge.
Quadrature RadialRule(const PointModel& model, double radius) {
  const double blur = kEdgeHalfWidth * model.precision;
  const double inner = std::max(radius - blur, 0.0);
  const Quadrature core = Quadrature::Over(
      0, inner,
      static_cast<int>(std::min(inner / model.shape.size / kRangesPerPanel, kMostExtraPanels)) + 1);
  const Quadrature edge = Quadrature::Over(inner, radius + blur, blur > 0 ? kEdgePanels : 0);
  const Index count = core.nodes.size() + edge.nodes.size();
  Quadrature rule{ArrayXd(count), ArrayXd(count)};
  rule.nodes << core.nodes, edge.nodes;
  rule.weights << core.weights, edge.weights;
  return rule;
}

// The correlation between circles of these radii, as a Fourier series in the angle.
std::vector<MatrixXd> AngularModes(const ArrayXd& radii, double range) {
  const int modes =
      static_cast<int>(std::min(kModesPerRange * radii.maxCoeff() / range, kMostExtraModes)) +
      kFewestModes;
  const ArrayXd angles = ArrayXd::LinSpaced(modes, 0.5, modes - 0.5) * (pi / modes);
  const MatrixXd cosines =
      (ArrayXd::LinSpaced(modes, 0, modes - 1).matrix() * angles.matrix().transpose())
          .array()
          .cos();
  const ArrayXd angle_cosines = angles.cos();
  std::vector<MatrixXd> series(modes, MatrixXd(radii.size(), radii.size()));
  for (Index i = 0; i < radii.size(); ++i) {
    for (Index j = 0; j <= i; ++j) {
      const ArrayXd squared =
          radii[i] * radii[i] + radii[j] * radii[j] - 2 * radii[i] * radii[j] * angle_cosines;
      const Eigen::VectorXd terms = cosines * (-squared / (range * range)).exp().matrix() / modes;
      for (int mode = 0; mode < modes; ++mode)
        series[mode](i, j) = series[mode](j, i) = terms[mode];
    }
  }
  return series;
}

// The Fredholm determinant of the kernel, weighted by the hit chance, and its resolvent at the
// point's own molecule, by Nyström's method in each angular mode.
std::pair<double, double> Fredholm(const PointModel& model, double discount, double radius) {
  const auto hit_at = [&](double r) { return HitChance(model, discount, radius, r); };
  const Quadrature rule = RadialRule(model, radius);
  // The point's own molecule lies an error away.
  const Quadrature error = Quadrature::Over(0, kErrorReach, kErrorPanels);
  const ArrayXd own_places = model.precision * error.nodes;
  const ArrayXd own_weights = error.weights * error.nodes * (-error.nodes.square() / 2).exp();
  const Index count = rule.nodes.size();
  ArrayXd places(count + own_places.size());
  places << rule.nodes, own_places;
  const double density = model.cluster_density * std::exp(-Overcrowding(model));
  const Eigen::VectorXd roots =
      (2 * pi * density * rule.weights * rule.nodes * rule.nodes.unaryExpr(hit_at)).sqrt();

  double log_determinant = 0;
  ArrayXd resolvent = ArrayXd::Ones(own_places.size());
  for (double multiplicity = 1; const MatrixXd& mode : AngularModes(places, model.shape.size)) {
    const MatrixXd kernel =
        roots.asDiagonal() * mode.topLeftCorner(count, count) * roots.asDiagonal();
    const MatrixXd links = roots.asDiagonal() * mode.topRightCorner(count, own_places.size());
    const auto [solved, pivots] = SolveSymmetric(MatrixXd::Identity(count, count) - kernel, links);
    log_determinant += multiplicity * pivots.max(1e-12).log().sum();
    resolvent += multiplicity * (links.array() * solved.array()).colwise().sum().transpose();
    multiplicity = 2;
  }
  if (model.appearances) resolvent *= 1 - own_places.unaryExpr(hit_at);
  return {log_determinant, (own_weights * resolvent).sum() / own_weights.sum()};
}

ArrayXd ExcessK(const PointModel& model, const ArrayXd& radii) {
  const double squared = model.shape.size * model.shape.size;
  return ExcessOf({{squared / 8, -pi * squared / 2}}, radii, model.precision);
}

NeighbourTheory Neighbours(const PointModel& /*typical*/, const ArrayXd& radii) {
  return [radii](const PointModel& model, const ArrayXd& discounts) {
    Neighbourhoods around{ArrayXd(radii.size()), ArrayXd(radii.size())};
    for (Index i = 0; i < radii.size(); ++i) {
      std::tie(around.log_of_place[i], around.point_over_place[i]) =
          Fredholm(model, discounts[i], radii[i]);
    }
    return around;
  };
}

MoleculeSource Molecules(const PointModel& model, const Region& region, double margin) {
  return [model, &region, margin](Random& random, const MoleculeSink& sink) {
    DrawDeterminantal(region, margin, model.cluster_density, model.shape.size, random, sink);
  };
}

void Check(const PointModel& model) {
  RequireRoomToRepel("cluster_size", model.shape.size, model.MoleculeDensity());
}

std::string Describe(const Figure& figure, bool of_molecules) {
  return Text(of_molecules ? Text("Of them, ", figure("clustered_fraction")) : "They",
              " avoid one another, over a range of ", figure("cluster_size"), ".");
}

}  // namespace
}  // namespace determinantal

const ClusterModel& Determinantal() {
  static const ClusterModel model{
      .name = "determinantal",
      .traits = {.has_clusters = false, .repels = true},
      .wording = {"a Gaussian determinantal process of molecules", "the range of their repulsion",
                  "Range of repulsion", determinantal::Describe,
                  "Share of molecules that keep apart"},
      .excess_k = determinantal::ExcessK,
      .neighbours = determinantal::Neighbours,
      .molecules = determinantal::Molecules,
      .overcrowding = determinantal::Overcrowding,
      .check = determinantal::Check};
  return model;
}

void RequireRoomToRepel(const char* option, double range, double density) {
  // The message rounds the limit to three digits, and that value must be allowed.
  constexpr double kRounding = 1.005;
  const double longest = 1 / std::sqrt(pi * density);
  if (range <= kRounding * longest) return;
  throw OptionError(
      Text("no determinantal process has these parameters: at ", Rounded(density * 1e6, 3),
           " molecules per square micrometre, repulsion can reach ", Rounded(longest, 3),
           " nm at most, and ", option, " is ", range, " nm. Lower it, or the density"));
}

}  // namespace unblink
