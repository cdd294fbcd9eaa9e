#include "numerics/least_squares.h"

#include <algorithm>
#include <cmath>

#include "numerics/linear_algebra.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

// The numbers in this file are judgements, for parameters that vary on a scale of about 1.

// Of a forward difference: small against that scale, and large against the noise of the functions.
constexpr double kDifferenceStep = 1e-5;
// In any one parameter. A rate whose logarithm is fitted changes at most 4.5-fold in a step.
constexpr double kLongestStep = 1.5;

// The search ends when a step gains less than this share of the sum of squares.
constexpr double kTolerance = 1e-7;
constexpr int kMostIterations = 100;
// In a flat valley the search creeps on without end. It still counts as converged if its last steps
// together gain less than this share. A good fit's sum is about its number of residuals, at most a
// few hundred, so the gain is then below the 1 that a standard error makes.
constexpr int kLastSteps = 20;
constexpr double kCreepingGain = 1e-3;

// The damping starts near a Gauss-Newton step. It rises by the factor after a failed trial, and
// falls by it after a success. At the largest damping, steps are too short to gain anything.
constexpr double kStartingDamping = 1e-3;
constexpr double kDampingFactor = 8;
constexpr double kLeastDamping = 1e-9;
constexpr double kLargestDamping = 1e10;

void Decouple(Eigen::MatrixXd& matrix, Eigen::Index parameter, double diagonal) {
  matrix.row(parameter).setZero();
  matrix.col(parameter).setZero();
  matrix(parameter, parameter) = diagonal;
}

}  // namespace

Eigen::MatrixXd Jacobian(const VectorFunction& function, const Eigen::VectorXd& at,
                         const Bounds& bounds) {
  const Eigen::VectorXd value = function(at);
  Eigen::MatrixXd jacobian = Eigen::MatrixXd::Zero(value.size(), at.size());
  for (Eigen::Index i = 0; i < at.size(); ++i) {
    if (bounds.lower[i] == bounds.upper[i]) continue;
    const double step =
        at[i] + kDifferenceStep <= bounds.upper[i] ? kDifferenceStep : -kDifferenceStep;
    Eigen::VectorXd moved = at;
    moved[i] += step;
    jacobian.col(i) = (function(moved) - value) / step;
  }
  return jacobian;
}

Minimum MinimizeSquares(const VectorFunction& residuals, const Eigen::VectorXd& start,
                        const Bounds& bounds) {
  const auto within_bounds = [&](const Eigen::VectorXd& point) -> Eigen::VectorXd {
    return point.cwiseMax(bounds.lower).cwiseMin(bounds.upper);
  };
  Eigen::VectorXd point = within_bounds(start);
  Eigen::VectorXd residual = residuals(point);
  if (!residual.allFinite()) throw NumericalError("the model cannot be evaluated on these data");

  double damping = kStartingDamping;
  double before_last_steps = 0;
  for (int iteration = 0; iteration < kMostIterations; ++iteration) {
    const Eigen::MatrixXd jacobian = Jacobian(residuals, point, bounds);
    Eigen::VectorXd descent = -TransposedTimes(jacobian, residual);
    Eigen::MatrixXd curvature = TransposedTimes(jacobian, jacobian);
    for (Eigen::Index i = 0; i < point.size(); ++i) {
      const bool blocked =
          descent[i] > 0 ? point[i] >= bounds.upper[i] : point[i] <= bounds.lower[i];
      if (!blocked) continue;
      descent[i] = 0;
      Decouple(curvature, i, 1);
    }
    const double before = residual.squaredNorm();
    if (iteration == kMostIterations - kLastSteps) before_last_steps = before;
    while (damping < kLargestDamping) {
      Eigen::MatrixXd damped = curvature;
      damped.diagonal().array() += damping * (curvature.diagonal().array().sqrt() + 1e-6);
      Eigen::VectorXd step = SolveSymmetric(damped, descent).solution;
      step /= std::max(1.0, step.cwiseAbs().maxCoeff() / kLongestStep);
      damping *= kDampingFactor;
      if (!step.allFinite()) continue;
      const Eigen::VectorXd trial = within_bounds(point + step);
      const Eigen::VectorXd trial_residual = residuals(trial);
      if (trial_residual.squaredNorm() < before) {
        point = trial;
        residual = trial_residual;
        damping = std::max(damping / (kDampingFactor * kDampingFactor), kLeastDamping);
        break;
      }
    }
    if (before - residual.squaredNorm() <= kTolerance * before)
      return {point, residual.squaredNorm(), true};
  }
  const double last_gain = before_last_steps - residual.squaredNorm();
  return {point, residual.squaredNorm(), last_gain <= kCreepingGain * before_last_steps};
}

Eigen::MatrixXd InvertInformation(const Eigen::MatrixXd& information, const Bounds& bounds) {
  const Eigen::VectorXd range = bounds.upper - bounds.lower;
  Eigen::MatrixXd precision = information;
  Eigen::MatrixXd free = Eigen::MatrixXd::Zero(range.size(), range.size());
  for (Eigen::Index i = 0; i < range.size(); ++i) {
    if (range[i] == 0) {
      Decouple(precision, i, 1);
    } else {
      // A uniform prior has the variance range^2 / 12.
      precision(i, i) += 12 / (range[i] * range[i]);
      free(i, i) = 1;
    }
  }
  return SolveSymmetric(precision, free).solution;
}

}  // namespace unblink
