#include "models/disc_pairs.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace unblink {
namespace {

using Eigen::ArrayXd;
using std::numbers::pi;

ArrayXd WithoutError(const ArrayXd& radii, double disc_radius) {
  const ArrayXd z = (radii / (2 * disc_radius)).min(1.0);
  return 1 +
         2 / pi *
             ((4 * z.square() - 1) * z.acos() - z * (1 + 2 * z.square()) * (1 - z.square()).sqrt());
}

// Given the true distance d, the square of the seen distance over 4 precision^2 is gamma
// distributed. Its shape is one more than a Poisson count with the mean d^2 / (4 precision^2).
ArrayXd WithError(const ArrayXd& radii, double disc_radius, double precision) {
  // These are judgements that trade time against accuracy.
  constexpr int kNodes = 64;
  // Hardly a pair is seen further apart than the diameter plus this many localization errors.
  constexpr double kErrorReach = 10;
  // The series ends this many standard deviations above the largest Poisson mean, plus some terms
  // for small means.
  constexpr double kSeriesDeviations = 7;
  constexpr double kExtraTerms = 12;
  // The midpoint rule in the angle whose cosine is d over the diameter, where the density is
  // smooth.
  const ArrayXd angles = ArrayXd::LinSpaced(kNodes, 0.5, kNodes - 0.5) * (pi / 2 / kNodes);
  const ArrayXd weights = (2 * angles).sin() * (2 * angles - (2 * angles).sin());
  const ArrayXd means = (disc_radius / precision * angles.cos()).square();
  const ArrayXd limits =
      (radii.min(2 * disc_radius + kErrorReach * precision) / (2 * precision)).square();

  ArrayXd count_chances = weights / weights.sum() * (-means).exp();
  ArrayXd gamma_step = (-limits).exp();
  ArrayXd gamma_within = 1 - gamma_step;
  ArrayXd within = ArrayXd::Zero(radii.size());
  for (int count = 1; count < means[0] + kSeriesDeviations * std::sqrt(means[0]) + kExtraTerms;
       ++count) {
    within += count_chances.sum() * gamma_within;
    count_chances *= means / count;
    gamma_step *= limits / count;
    gamma_within -= gamma_step;
  }
  return within;
}

}  // namespace

ArrayXd DiscPairsWithin(const ArrayXd& radii, double disc_radius, double precision) {
  // In localization errors. Not far beyond this the series would underflow, and the error only
  // widens the disc a little.
  constexpr double kWidest = 20;
  if (disc_radius < kWidest * precision) return WithError(radii, disc_radius, precision);
  return WithoutError(radii, std::max(std::hypot(disc_radius, 2 * precision), 1e-15));
}

}  // namespace unblink
