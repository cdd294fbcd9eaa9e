#include "orientation/composite_likelihood.h"

#include <algorithm>
#include <initializer_list>
#include <limits>
#include <utility>

namespace unblink {
namespace {

using Eigen::Index;
using Eigen::VectorXd;
using Grid = SpaceSphereGrid;

// Two Gauss-Legendre nodes in each step.
constexpr Index kNodesPerStep = 2;
double NodeAt(Index node) {
  const Index step = node / kNodesPerStep;
  return static_cast<double>(step) + 0.5 +
         (node % kNodesPerStep == 0 ? -0.5 : 0.5) / std::numbers::sqrt3;
}

// Searches start with ranges of these shares of the grid's.
constexpr std::array kStartingShares = {0.1, 0.4};

VectorXd VectorOf(std::initializer_list<double> values) {
  return Eigen::Map<const VectorXd>(values.begin(), std::ssize(values));
}

// Its square is the Poisson deviance. Where the expected counts sum to the observed ones, the sum
// of those is minus twice the composite likelihood, plus a constant.
double DevianceResidual(double observed, double expected) {
  const double ratio = observed > 0 ? observed * std::log(observed / expected) : 0;
  return std::copysign(std::sqrt(2 * std::max(ratio - observed + expected, 0.0)),
                       observed - expected);
}

}  // namespace

CompositeLikelihood::CompositeLikelihood(const OrientedDomain& domain, const SpaceSphereGrid& grid)
    : domain_(&domain),
      longest_(grid.longest()),
      widest_(grid.widest()),
      distances_(kNodesPerStep * Grid::kDistances),
      angles_(kNodesPerStep * Grid::kAngles),
      distance_weights_(distances_.size()),
      angle_weights_(angles_.size()) {
  const SpaceWindow& window = domain.window;
  const double step = longest_ / Grid::kDistances;
  for (Index i = 0; i < distances_.size(); ++i) {
    const double r = distances_[i] = step * NodeAt(i);
    const double surface = window.dimensions() * window.Ball(r) / r;
    distance_weights_[i] = step / kNodesPerStep * surface * window.MeanOverlap(r) / window.Volume();
  }
  const double turn = widest_ / Grid::kAngles;
  for (Index j = 0; j < angles_.size(); ++j) {
    angles_[j] = turn * NodeAt(j);
    angle_weights_[j] =
        turn / kNodesPerStep * (domain.space.on_sphere ? 2 * kHalfTurn * std::sin(angles_[j]) : 2);
  }
}

Eigen::ArrayXXd CompositeLikelihood::Integrate(const Eigen::ArrayXXd& g) const {
  Eigen::ArrayXXd sums = Eigen::ArrayXXd::Zero(Grid::kDistances, Grid::kAngles);
  for (Index j = 0; j < g.cols(); ++j) {
    for (Index i = 0; i < g.rows(); ++i)
      sums(i / kNodesPerStep, j / kNodesPerStep) +=
          g(i, j) * distance_weights_[i] * angle_weights_[j];
  }
  return sums;
}

Minimum CompositeLikelihood::Maximise(const Eigen::ArrayXXd& pairs, const PairCorrelation& g,
                                      const std::vector<VectorXd>& starts,
                                      const Bounds& bounds) const {
  const auto residuals = [&](const VectorXd& parameters) {
    const Eigen::ArrayXXd integrals = Integrate(g(parameters));
    const double scale = pairs.sum() / integrals.sum();
    VectorXd all(pairs.size());
    for (Index i = 0; i < pairs.size(); ++i)
      all[i] = DevianceResidual(pairs(i), scale * integrals(i));
    return all;
  };
  Minimum best;
  for (const VectorXd& start : starts) {
    Minimum found =
        MinimizeSquares(residuals, start.cwiseMax(bounds.lower).cwiseMin(bounds.upper), bounds);
    if (&start == starts.data() || found.sum_of_squares < best.sum_of_squares)
      best = std::move(found);
  }
  return best;
}

CompositeFit<LogGaussianModel> CompositeLikelihood::FitLogGaussian(const Eigen::ArrayXXd& pairs,
                                                                   bool is_separable) const {
  // Judgements. A range under one step of the grid does not show. One beyond the grid's reach
  // cannot be told from a greater variance.
  constexpr double kLargestVariance = 9;
  constexpr double kFirstVariance = 0.3;
  const auto model_of = [&](const VectorXd& p) {
    return LogGaussianModel{std::sqrt(p[0]), longest_ * std::exp(p[1]), std::sqrt(p[2]),
                            widest_ * std::exp(p[3]), std::sqrt(p[4])};
  };
  const Bounds bounds{
      VectorOf({0, -std::log(Grid::kDistances), 0, -std::log(Grid::kAngles), 0}),
      VectorOf({kLargestVariance, 0, kLargestVariance, 0, is_separable ? 0 : kLargestVariance})};
  std::vector<VectorXd> starts;
  starts.reserve(kStartingShares.size());
  for (const double share : kStartingShares) {
    starts.push_back(VectorOf(
        {kFirstVariance, std::log(share), kFirstVariance, std::log(share), kFirstVariance}));
  }
  const auto g = [&](const VectorXd& p) {
    return model_of(p).PairCorrelation(distances_, angles_, domain_->space);
  };
  const Minimum best = Maximise(pairs, g, starts, bounds);
  return {model_of(best.parameters), best.converged};
}

CompositeFit<ShotNoiseModel> CompositeLikelihood::FitShotNoise(const Eigen::ArrayXXd& pairs,
                                                               double count) const {
  // Judgements, as above. With the widest spread, a domain's orientations are all but uniform.
  constexpr double kWidestSpread = kHalfTurn;
  constexpr double kLeastCount = 0.05;
  constexpr double kFirstCount = 5;
  const auto model_of = [&](const VectorXd& p) {
    return ShotNoiseModel{longest_ * std::exp(p[0]), widest_ * std::exp(p[1]), std::exp(p[2])};
  };
  const Bounds bounds{
      VectorOf(
          {-std::log(4 * Grid::kDistances), -std::log(4 * Grid::kAngles), std::log(kLeastCount)}),
      VectorOf({-std::numbers::ln2, std::log(kWidestSpread / widest_), std::log(count + 1)})};
  std::vector<VectorXd> starts;
  starts.reserve(kStartingShares.size());
  for (const double share : kStartingShares)
    starts.push_back(VectorOf({std::log(share / 2), std::log(share), std::log(kFirstCount)}));
  const auto g = [&](const VectorXd& p) {
    return model_of(p).PairCorrelation(distances_, angles_, *domain_, std::max(count, 1.0));
  };
  const Minimum best = Maximise(pairs, g, starts, bounds);
  return {model_of(best.parameters), best.converged};
}

}  // namespace unblink
