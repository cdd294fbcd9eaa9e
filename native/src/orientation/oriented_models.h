// The Poisson, log Gaussian Cox and shot noise Cox processes of points with orientations. A pair
// correlation has a row for each distance, and a column for each angle.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <variant>
#include <vector>

#include "orientation/distribution_fit.h"
#include "orientation/oriented_pattern.h"

namespace unblink {

// Places at random, with independent orientations.
struct PoissonModel {
  OrientationLaw law;
  LawFamily family = LawFamily::kUniform;
};

// The log of the intensity is the sum of three Gaussian fields: one over the places, one over the
// orientations, and one over both, whose correlation is the product of the other two.
struct LogGaussianModel {
  double space_deviation = 0;  // sigma_1
  double space_range = 0;      // phi_1, in nm.
  double angle_deviation = 0;  // sigma_2
  double angle_range = 0;      // phi_2, in radians.
  double joint_deviation = 0;  // delta. With 0 the process is separable.

  Eigen::ArrayXXd PairCorrelation(const Eigen::ArrayXd& distances, const Eigen::ArrayXd& angles,
                                  const OrientationSpace& space) const;
  // Whether it can be simulated in this window on a grid that resolves both ranges.
  bool IsResolved(const OrientedDomain& domain) const;
};

// Domains lie at random, each with a uniform orientation. Their points scatter by a Gaussian in
// place, and by a von Mises-Fisher distribution in orientation.
struct ShotNoiseModel {
  double size = 0;          // The Gaussian's standard deviation, in nm.
  double angle_spread = 0;  // One over the root of the concentration, in radians.
  double mean_count = 0;    // Of the points in a domain: m_1.
  double variation = 0;     // Of the domains' gamma weights, so m_2 / m_1^2 is 1 plus its square.

  // For a window that holds `count` points on average.
  Eigen::ArrayXXd PairCorrelation(const Eigen::ArrayXd& distances, const Eigen::ArrayXd& angles,
                                  const OrientedDomain& domain, double count) const;
};

using OrientedModel = std::variant<PoissonModel, LogGaussianModel, ShotNoiseModel>;

// As results give it, with angles in degrees.
struct ModelParameter {
  std::string_view name;
  double value = 0;
  std::string_view unit;
  bool varies_by_factors = false;
};

std::vector<ModelParameter> ParametersOf(const OrientedModel& model, const OrientationSpace& space);

// How many are to be drawn. For many, a Gaussian field may be coarser.
enum class Patterns : std::uint8_t { kOne, kMany };

// Draws a pattern with `count` points on average. It is safe on any thread. The domain and the
// runner must outlive it.
using OrientedSimulator = std::function<std::vector<OrientedPoint>(Random&)>;
OrientedSimulator SimulatorOf(const OrientedModel& model, const OrientedDomain& domain,
                              double count, Patterns use, Runner& runner);

}  // namespace unblink
