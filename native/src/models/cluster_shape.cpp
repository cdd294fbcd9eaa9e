#include "models/cluster_shape.h"

#include <cmath>
#include <numbers>

#include <boost/random/gamma_distribution.hpp>
#include <boost/random/normal_distribution.hpp>

namespace unblink {

using Eigen::ArrayXd;

// The exponential shape is a Gaussian whose variance is 2 size^2 t, with t gamma distributed: of
// shape 3/4 for one molecule, and so of shape 3/2 for the step between two.
ArrayXd ClusterShape::Spectrum(const ArrayXd& frequencies) const {
  const ArrayXd squares = (frequencies * size).square();
  if (kind == Kind::kGaussian) return (-squares / 2).exp();
  return (1 + squares).pow(-0.75);
}

ArrayXd ClusterShape::PairsWithin(const ArrayXd& radii, double precision) const {
  const auto within = [&](double variance) -> ArrayXd {
    return 1 - (-radii.square() / std::max(4 * (variance + precision * precision), 1e-30)).exp();
  };
  if (kind == Kind::kGaussian) return within(size * size);
  // The trapezoidal rule in log t, which is exact to about 1e-7 for this integrand.
  constexpr double kStep = 0.5;
  ArrayXd chance = ArrayXd::Zero(radii.size());
  for (int node = -22; node <= 6; ++node) {
    const double t = std::exp(node * kStep);
    chance += kStep * 2 * std::numbers::inv_sqrtpi * t * std::sqrt(t) * std::exp(-t) *
              within(size * size * t);
  }
  return chance;
}

double ClusterShape::Spread() const {
  return kind == Kind::kGaussian ? size : std::sqrt(1.5) * size;
}

double ClusterShape::Reach() const { return (kind == Kind::kGaussian ? 5 : 12) * size; }

Point ClusterShape::DrawAround(const Point& centre, Random& random) const {
  const double spread =
      kind == Kind::kGaussian
          ? size
          : size * std::sqrt(boost::random::gamma_distribution<>(0.75, 2)(random));
  boost::random::normal_distribution<> normal;
  return {centre.x + spread * normal(random), centre.y + spread * normal(random)};
}

}  // namespace unblink
