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

// A ball's pairs have the distance density 24 t^2 (1 - t)^2 (1 + t / 2), with t in diameters. One
// of length t is seen within s with the chance 1 - sqrt(1 - s^2 / t^2). The integral is elementary.
ArrayXd OfBallWithoutError(const ArrayXd& radii, double ball_radius) {
  const ArrayXd s = (radii / (2 * ball_radius)).min(1.0).max(1e-12);
  const ArrayXd square = s.square();
  const ArrayXd root = (1 - square).sqrt();
  return 1 - root * (1 - 4 * square - 0.75 * square.square()) +
         square.square() * (0.75 * square - 4.5) * ((1 + root) / s).log();
}

// The midpoint rule in the angle whose cosine is the true distance over the diameter, where its
// density is smooth. The number of nodes is a judgement that trades time against accuracy.
constexpr int kNodes = 64;

ArrayXd Angles(double offset) {
  return ArrayXd::LinSpaced(kNodes, offset, kNodes - 1 + offset) * (pi / 2 / kNodes);
}

// Given the true distance d, the square of the seen distance over 4 precision^2 is gamma
// distributed. Its shape is one more than a Poisson count with the mean d^2 / (4 precision^2).
ArrayXd WithError(const ArrayXd& radii, double disc_radius, double precision,
                  const ArrayXd& weights) {
  // These are judgements that trade time against accuracy.
  // Hardly a pair is seen further apart than the diameter plus this many localization errors.
  constexpr double kErrorReach = 10;
  // The series ends this many standard deviations above the largest Poisson mean, plus some terms
  // for small means.
  constexpr double kSeriesDeviations = 7;
  constexpr double kExtraTerms = 12;
  const ArrayXd means = (disc_radius / precision * Angles(0.5).cos()).square();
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

// In localization errors. Not far beyond this the series would underflow, and the error only widens
// the shape a little.
constexpr double kWidest = 20;

}  // namespace

ArrayXd DiscPairsWithin(const ArrayXd& radii, double disc_radius, double precision) {
  if (disc_radius >= kWidest * precision)
    return WithoutError(radii, std::max(std::hypot(disc_radius, 2 * precision), 1e-15));
  const ArrayXd doubled = 2 * Angles(0.5);
  return WithError(radii, disc_radius, precision, doubled.sin() * (doubled - doubled.sin()));
}

ArrayXd BallPairsWithin(const ArrayXd& radii, double ball_radius, double precision) {
  if (ball_radius >= kWidest * precision) {
    return OfBallWithoutError(radii,
                              std::max(std::hypot(ball_radius, std::sqrt(5.0) * precision), 1e-15));
  }
  static const ArrayXd weights =
      OfBallWithoutError(Angles(0).cos(), 0.5) - OfBallWithoutError(Angles(1).cos(), 0.5);
  return WithError(radii, ball_radius, precision, weights);
}

}  // namespace unblink
