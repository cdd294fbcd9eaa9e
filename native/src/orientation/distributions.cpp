#include "orientation/distributions.h"

#include <algorithm>
#include <cstddef>

#include "numerics/quadrature.h"
#include "numerics/scaled_bessel.h"

namespace unblink {
namespace {

// The greatest exponent, which is taken off so that nothing overflows.
double PeakOf(const FisherBingham& law) {
  const double curvature = law.watson - law.ovalness;
  const double along = curvature < 0 ? std::min(law.kent / (-2 * curvature), 1.0) : 1;
  return law.kent * along + curvature * along * along + law.ovalness;
}

// The integral of exp(exponent - peak) over all that lies at this angle from the pole.
double MassAt(const FisherBingham& law, double peak, double angle, bool on_sphere) {
  const double along = std::cos(angle);
  const double oval = law.ovalness * (1 - along * along);
  return std::exp(law.kent * along + law.watson * along * along + oval - peak) *
         (on_sphere ? 2 * kHalfTurn * std::sin(angle) * ScaledBessel(0, oval) : 2);
}

// About how many times the narrowest feature of the density fits into a radian.
double Sharpness(const FisherBingham& law) {
  return std::sqrt(law.kent + 2 * law.ovalness + 2 * std::abs(law.watson));
}

}  // namespace

double FisherBingham::Exponent(const Orientation& u) const {
  const Eigen::Vector3d own = frame.transpose() * u;
  return (kent + watson * own.z()) * own.z() + ovalness * (own.x() * own.x() - own.y() * own.y());
}

FisherBingham::Integrals FisherBingham::Integrate(const OrientationSpace& space) const {
  const auto panels = static_cast<int>(4 + 2 * Sharpness(*this));
  const Quadrature rule = Quadrature::Over(0, space.LargestAngle(), panels);
  const double peak = PeakOf(*this);
  double total = 0;
  Integrals sums;
  for (Eigen::Index i = 0; i < rule.nodes.size(); ++i) {
    const double mass = rule.weights[i] * MassAt(*this, peak, rule.nodes[i], space.on_sphere);
    const double along = std::cos(rule.nodes[i]);
    const double across = 1 - along * along;
    total += mass;
    sums.along += mass * along;
    sums.squared += mass * along * along;
    sums.oval +=
        mass * across * ScaledBessel(1, ovalness * across) / ScaledBessel(0, ovalness * across);
  }
  return {peak + std::log(total), sums.along / total, sums.oval / total, sums.squared / total};
}

OrientationDensity::OrientationDensity(const OrientationLaw& law, const OrientationSpace& space)
    : law_(law),
      log_main_(law.main.Integrate(space).log_total),
      log_girdle_(law.girdle.Integrate(space).log_total) {}

double OrientationDensity::OfGirdle(const Orientation& u) const {
  if (law_.girdle_share == 0) return 0;
  return law_.girdle_share * std::exp(law_.girdle.Exponent(u) - log_girdle_);
}

double OrientationDensity::At(const Orientation& u) const {
  constexpr double kLeast = 1e-100;  // So that a product of two inverses is finite.
  return std::max(
      (1 - law_.girdle_share) * std::exp(law_.main.Exponent(u) - log_main_) + OfGirdle(u), kLeast);
}

FisherBinghamSampler::FisherBinghamSampler(const FisherBingham& law, const OrientationSpace& space)
    : law_(law), on_sphere_(space.on_sphere), below_{0} {
  // The density is taken to be even within a step, of which some 60 span a standard deviation.
  const auto steps = static_cast<int>(1000 + 200 * Sharpness(law));
  const double peak = PeakOf(law);
  for (int step = 0; step < steps; ++step) {
    const double angle = kHalfTurn * (step + 0.5) / steps;
    below_.push_back(below_.back() + MassAt(law, peak, angle, on_sphere_));
  }
}

Orientation FisherBinghamSampler::DrawIn(const Eigen::Matrix3d& frame, Random& random) const {
  const double mass = Uniform(random) * below_.back();
  const auto step = std::upper_bound(below_.begin(), below_.end() - 1, mass) - below_.begin() - 1;
  const double angle = kHalfTurn * (static_cast<double>(step) + Uniform(random)) /
                       static_cast<double>(below_.size() - 1);
  const double across = std::sin(angle);
  if (!on_sphere_) {
    const double side = Uniform(random) < 0.5 ? -1 : 1;
    return std::cos(angle) * frame.col(2) + side * across * frame.col(0);
  }
  while (true) {
    const double around = 2 * kHalfTurn * Uniform(random);
    if (Uniform(random) < std::exp(law_.ovalness * across * across * (std::cos(2 * around) - 1)))
      return frame * OrientationAt(around, kHalfTurn / 2 - angle);
  }
}

double LogFisherTotal(double concentration, bool on_sphere) {
  const double x = std::max(concentration, 1e-12);
  return x + std::log(2 * kHalfTurn * (on_sphere ? -std::expm1(-2 * x) / x : ScaledBessel(0, x)));
}

}  // namespace unblink
