// Cauchy and variance-gamma are Gaussians whose variance is itself random: size^2 / (2 t) with t
// gamma distributed of shape 1/2, and 2 size^2 t with t of shape smoothness + 1. So is the step
// between two molecules, and a Gaussian error only adds to each variance.
#include "models/cluster_shape.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include <boost/math/special_functions/bessel.hpp>

#include "base/draws.h"
#include "models/disc_pairs.h"
#include "models/gaussian_pairs.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;
using enum ClusterShape::Kind;

// The trapezoidal rule of GammaMean. These are judgements that trade nodes against accuracy.
//
// In standard deviations of log t, which are 1 / sqrt(shape) for a large shape.
constexpr double kStepInDeviations = 0.65;
constexpr double kLongestStep = 0.5;
// The rule ends this many standard deviations of t above the mean, plus a margin for the
// exponential tail of small shapes.
constexpr double kUpperDeviations = 6;
constexpr double kUpperMargin = 14;
// It starts this many standard deviations of log t below, plus a margin over which the lower tail,
// t^shape, falls by exp(-kLowerTailDecay).
constexpr double kLowerDeviations = 5;
constexpr double kLowerTailDecay = 12;
// The start for the Cauchy shape. It leaves out 2e-5 of the pairs, which are the widest.
constexpr double kLowestLogOfCauchy = -22;

// The mean of of(t) for t gamma distributed, by the trapezoidal rule in log t from `lowest` on. It
// is exact to about 1e-7 for these integrands.
template <class Function>
ArrayXd GammaMean(double shape, double lowest, const Function& of) {
  const double step = std::min(kLongestStep, kStepInDeviations / std::sqrt(shape));
  const double highest = std::log(shape + kUpperDeviations * std::sqrt(shape) + kUpperMargin);
  const double log_gamma = boost::math::lgamma(shape);
  const auto term = [&](int node) -> ArrayXd {
    const double log_t = lowest + node * step;
    const double t = std::exp(log_t);
    return step * std::exp(shape * log_t - t - log_gamma) * of(t);
  };
  ArrayXd mean = term(0);
  for (int node = 1; lowest + node * step <= highest; ++node) mean += term(node);
  return mean;
}

double LowestLogOfGamma(double shape) {
  return std::log(shape) - kLowerTailDecay / shape - kLowerDeviations / std::sqrt(shape);
}

}  // namespace

double DiameterOf(const std::function<double(double)>& share_within, double size) {
  constexpr int kBisections = 40;
  double low = 0;
  double high = 100 * size;
  for (int step = 0; step < kBisections; ++step) {
    const double middle = (low + high) / 2;
    (share_within(middle / 2) < kShareInDiameter ? low : high) = middle;
  }
  return high;
}

double GaussianVolume(double lateral, double axial) {
  // In standard deviations: the root of the 95% quantile of chi-squared with 3 degrees of freedom.
  constexpr double kRadius = 2.79548;
  return 4 * std::numbers::pi / 3 * std::pow(kRadius, 3) * lateral * lateral * axial;
}

double ClusterShape::ShareWithin(double radius) const {
  const double squared = radius * radius / (size * size);
  switch (kind) {
    case kDisc:
      return std::min(squared, 1.0);
    case kBall:
      return 1 - std::pow(std::max(1 - squared, 0.0), 1.5);
    case kCauchy:
      return 1 - 1 / std::sqrt(1 + squared);
    case kVarianceGamma:
      return 1 - GammaMean(smoothness + 1, LowestLogOfGamma(smoothness + 1), [&](double t) {
               return ArrayXd::Constant(1, std::exp(-squared / (4 * t)));
             })[0];
    default:
      return -std::expm1(-squared / 2);
  }
}

double ClusterShape::Diameter() const {
  return DiameterOf([&](double radius) { return ShareWithin(radius); }, Spread());
}

ArrayXd ClusterShape::Spectrum(const ArrayXd& frequencies) const {
  const ArrayXd scaled = frequencies * size;
  switch (kind) {
    case kDisc:
      return scaled.unaryExpr(
          [](double x) { return x > 0 ? 2 * boost::math::cyl_bessel_j(1, x) / x : 1; });
    case kBall:
      // Near 0 the difference cancels, and its series is exact enough.
      return (scaled < 0.01)
          .select(1 - scaled.square() / 10,
                  3 * (scaled.sin() - scaled * scaled.cos()) / scaled.cube());
    case kCauchy:
      return (-scaled).exp();
    case kVarianceGamma:
      return (1 + scaled.square()).pow(-1 - smoothness);
    default:
      return (-scaled.square() / 2).exp();
  }
}

ArrayXd ClusterShape::PairsWithin(const ArrayXd& radii, double precision) const {
  const auto within = [&](double variance) -> ArrayXd {
    return GaussianPairsWithin(radii, variance + precision * precision);
  };
  switch (kind) {
    case kDisc:
      return DiscPairsWithin(radii, size, precision);
    case kBall:
      return BallPairsWithin(radii, size, precision);
    case kCauchy:
      return GammaMean(0.5, kLowestLogOfCauchy, [&](double t) { return within(size * size / t); });
    case kVarianceGamma: {
      const double shape = 2 * (smoothness + 1);
      return GammaMean(shape, LowestLogOfGamma(shape),
                       [&](double t) { return within(size * size * t); });
    }
    default:
      return within(size * size);
  }
}

double ClusterShape::Spread() const {
  switch (kind) {
    case kDisc:
      return size / 2;
    case kBall:
      return size / std::sqrt(5.0);
    case kCauchy:
      return size * std::sqrt(1.5 / std::numbers::ln2);
    case kVarianceGamma:
      return size * std::sqrt(2 * (smoothness + 1));
    default:
      return size;
  }
}

double ClusterShape::Reach() const {
  // In standard deviations. A Gaussian has exp(-5^2 / 2), or 4e-6, of its mass beyond.
  constexpr double kGaussianReach = 5;
  // In sizes. The Cauchy shape has 1 / sqrt(1 + 20^2), or 5%, of its mass beyond.
  constexpr double kCauchyReach = 20;
  // In sizes. A judgement: what the exponential tail of variance-gamma adds to a Gaussian's reach.
  constexpr double kExponentialTail = 6;
  switch (kind) {
    case kDisc:
    case kBall:
      return size;
    case kCauchy:
      return kCauchyReach * size;
    case kVarianceGamma:
      return kGaussianReach * Spread() + kExponentialTail * size;
    default:
      return kGaussianReach * size;
  }
}

std::pair<Point, double> ClusterShape::DrawInSpace(Random& random) const {
  Eigen::Vector3d offset;
  for (double& part : offset) part = DrawNormal(random);
  if (kind == kBall) offset *= std::cbrt(Uniform(random)) / offset.norm();
  return {{size * offset.x(), size * offset.y()}, offset.z()};
}

Point ClusterShape::DrawAround(const Point& centre, Random& random) const {
  if (kind == kBall) {
    const Point offset = DrawInSpace(random).first;
    return {centre.x + offset.x, centre.y + offset.y};
  }
  if (kind == kDisc) {
    const double distance = size * std::sqrt(Uniform(random));
    const double angle = 2 * std::numbers::pi * Uniform(random);
    return {centre.x + distance * std::cos(angle), centre.y + distance * std::sin(angle)};
  }
  const auto root_of_gamma = [&](double shape) { return std::sqrt(DrawGamma(shape, 2, random)); };
  double spread = size;
  if (kind == kCauchy) spread /= std::max(root_of_gamma(0.5), 1e-12);
  if (kind == kVarianceGamma) spread *= root_of_gamma(smoothness + 1);
  const double x = centre.x + spread * DrawNormal(random);
  return {x, centre.y + spread * DrawNormal(random)};
}

}  // namespace unblink
