#include "drift/path_posterior.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <vector>

#include "numerics/linear_algebra.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;
using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

// Judgements of how far a stage moves in a whole recording, as standard deviations in nm. They
// span good and very poor microscopes.
constexpr double kSteadyDrift = 2000;
constexpr double kKnownJump = 1000;
constexpr double kUnseenJump = 100;
constexpr std::array kWalks = {3.0, 7.5, 19.0, 47.0, 120.0, 300.0};
constexpr std::array kBends = {40.0, 100.0, 250.0, 625.0, 1600.0, 4000.0, 10'000.0};
// A roughness whose log likelihood lies so far below the best is left out of the average.
constexpr double kNegligible = 5;
// The log of the odds that a jump needs.
constexpr double kLeastOddsOfJump = 5;

// 0 up to this knot, and 1 after it.
VectorXd StepAfter(Index knot, Index knots) {
  return VectorXd::NullaryExpr(knots, [&](Index i) { return i > knot ? 1.0 : 0.0; });
}

double LogMeanExp(const ArrayXd& logs) {
  return logs.maxCoeff() + std::log((logs - logs.maxCoeff()).exp().mean());
}

}  // namespace

PathPosterior::PathPosterior(const Knots& knots, const PathEvidence& evidence, const MatrixXd& path,
                             double dispersion) {
  // Per nm^2. It makes the information positive definite, and holds a knot only to within 0.1 mm.
  constexpr double kLeastInformation = 1e-10;
  const Index size = knots.size();
  const MatrixXd information = evidence.information / dispersion;
  const double ridge = kLeastInformation * (1 + information.diagonal().maxCoeff());
  const CholeskyRoot root(information + ridge * MatrixXd::Identity(size, size));
  design_ = root.lower.transpose();
  observations_ = root.Whiten(Times(information, path) + evidence.Score() / dispersion);

  const Eigen::Map<const ArrayXd> frames(knots.frames().data(), size);
  const VectorXd times = (frames - frames[0]) / (frames[size - 1] - frames[0]);
  MatrixXd fixed = kSteadyDrift * kSteadyDrift * times * times.transpose();
  for (const double jump : knots.jumps()) {
    const VectorXd step = kKnownJump * (frames >= jump).cast<double>();
    fixed += step * step.transpose();
  }
  steady_and_jumps_ = PartOf(fixed);
  // A Wiener process, and its integral.
  walk_ = PartOf(
      MatrixXd::NullaryExpr(size, size, [&](Index i, Index j) { return times[std::min(i, j)]; }));
  bend_ = PartOf(MatrixXd::NullaryExpr(size, size, [&](Index i, Index j) {
    const double early = times[std::min(i, j)];
    return early * early * (3 * times[std::max(i, j)] - early) / 6;
  }));
}

PathPosterior::Part PathPosterior::PartOf(const MatrixXd& covariance) const {
  return {covariance, Sandwich(design_, covariance)};
}

template <class Visit>
void PathPosterior::ForEachRoughness(const Part& fixed, const Visit& visit) const {
  const auto axes = static_cast<double>(observations_.cols());
  for (const double walk : kWalks) {
    for (const double bend : kBends) {
      const auto sum = [&](MatrixXd Part::* of) -> MatrixXd {
        return fixed.*of + walk * walk * (walk_.*of) + bend * bend * (bend_.*of);
      };
      const CholeskyRoot factor(sum(&Part::of_observations) +
                                MatrixXd::Identity(design_.rows(), design_.rows()));
      visit(sum(&Part::of_path), factor,
            -axes * factor.lower.diagonal().array().log().sum() -
                factor.Whiten(observations_).squaredNorm() / 2);
    }
  }
}

PathEstimate PathPosterior::Estimate(std::optional<Index> jump_after) const {
  const Index size = design_.cols();
  const VectorXd step = kUnseenJump * StepAfter(jump_after.value_or(size), size);
  const Part fixed = PartOf(steady_and_jumps_.of_path + step * step.transpose());
  ArrayXd logs(kWalks.size() * kBends.size());
  std::vector<std::pair<MatrixXd, CholeskyRoot>> models;
  ForEachRoughness(fixed,
                   [&](const MatrixXd& prior, const CholeskyRoot& factor, double log_likelihood) {
                     logs[std::ssize(models)] = log_likelihood;
                     models.emplace_back(prior, factor);
                   });

  ArrayXd weights =
      (logs > logs.maxCoeff() - kNegligible).select((logs - logs.maxCoeff()).exp(), 0);
  weights /= weights.sum();
  const auto axes = static_cast<double>(observations_.cols());
  PathEstimate estimate{MatrixXd::Zero(size, observations_.cols()), MatrixXd::Zero(size, size),
                        LogMeanExp(logs) + observations_.squaredNorm() / 2};
  for (Index i = 0; const auto& [prior, factor] : models) {
    const double weight = weights[i++];
    if (weight == 0) continue;
    const MatrixXd gain = factor.Whiten(Times(design_, prior));
    const MatrixXd path = TransposedTimes(gain, factor.Whiten(observations_));
    estimate.path += weight * path;
    estimate.covariance +=
        weight * (prior - TransposedTimes(gain, gain) + TimesTransposed(path, path) / axes);
  }
  estimate.covariance -= TimesTransposed(estimate.path, estimate.path) / axes;
  return estimate;
}

std::optional<Index> PathPosterior::FindJump() const {
  const Index size = design_.cols();
  MatrixXd steps(size, size - 1);
  for (Index knot = 0; knot + 1 < size; ++knot)
    steps.col(knot) = kUnseenJump * design_ * StepAfter(knot, size);
  // A column for each roughness, and a row for each jump and then for none.
  Eigen::ArrayXXd logs(size, kWalks.size() * kBends.size());
  Index column = 0;
  ForEachRoughness(
      steady_and_jumps_, [&](const MatrixXd&, const CholeskyRoot& factor, double without) {
        const MatrixXd whitened = factor.Whiten(steps);
        const ArrayXd spread = 1 + whitened.colwise().squaredNorm().array();
        const ArrayXd fit =
            TransposedTimes(whitened, factor.Whiten(observations_)).rowwise().squaredNorm();
        logs.col(column++) << without + (fit / spread -
                                         static_cast<double>(observations_.cols()) * spread.log()) /
                                            2,
            without;
      });
  const ArrayXd by_knot =
      ArrayXd::NullaryExpr(size, [&](Index knot) { return LogMeanExp(logs.row(knot)); });
  if (LogMeanExp(by_knot.head(size - 1)) - by_knot[size - 1] < kLeastOddsOfJump)
    return std::nullopt;
  Index best = 0;
  by_knot.head(size - 1).maxCoeff(&best);
  return best;
}

}  // namespace unblink
