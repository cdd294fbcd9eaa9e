#include "sites/spot_excess.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "numerics/linear_algebra.h"
#include "sites/pair_histogram.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;
using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

// The numbers in this file are judgements.

// The bursts of real single molecules scatter by 3 to 7 nm more than their errors say, and linking
// finds that only if it joins them. So a spot may be blurred by this share of the error of one
// localization, up to so many nm.
constexpr double kBlurInErrors = 0.7;
constexpr double kLargestBlur = 6;
// The narrowest cluster has this many times the variance of two typical molecules' errors, or of
// the blur if that is more. Anything narrower counts as one spot.
constexpr double kNarrowestOverErrors = 1.5;
constexpr double kNarrowestOverBlur = 3.5;
// In variances of the narrowest.
constexpr std::array kSpreads = {1.0, 3.3, 11.0, 33.0};
constexpr double kBarelyApart = 3.5;
constexpr double kSquaredReach = 66;
// Fibers, and clusters within clusters, have pairs whose density rises as 1 / r all the way in.
// That is a sum of Gaussians at these spreads, each with neighbours in proportion to its width.
constexpr std::array kCuspSpreads = {0.003, 0.01, 0.03, 0.1, 0.3, 1.0, 3.3, 11.0};
// In standard errors.
constexpr double kLeastEvidence = 3;

constexpr int kReweightings = 8;
constexpr int kSweeps = 400;

double GaussianDensity(double squared, double variance) {
  return std::exp(-squared / (2 * variance)) / (2 * std::numbers::pi * variance);
}

struct ShapeMixture {
  VectorXd amounts;
  MatrixXd information;
};

// The amounts of each column of `shapes`, none below 0, that make Poisson `counts` most likely.
// This is iteratively reweighted least squares, each solved by coordinate descent.
ShapeMixture FitShapes(const MatrixXd& shapes, const ArrayXd& counts) {
  constexpr double kLeastVariance = 0.02;  // Keeps one pair in an empty annulus from deciding all.
  ShapeMixture fit{VectorXd::Zero(shapes.cols())};
  ArrayXd variance = counts + 1;
  for (int reweighting = 0; reweighting < kReweightings; ++reweighting) {
    const MatrixXd weighted = shapes.transpose() * variance.inverse().matrix().asDiagonal();
    fit.information = Times(weighted, shapes);
    const VectorXd target = weighted * counts.matrix();
    for (int step = 0; step < kSweeps * shapes.cols(); ++step) {
      const Index i = step % shapes.cols();
      const double pull = target[i] - fit.information.row(i).dot(fit.amounts);
      fit.amounts[i] = std::max(fit.amounts[i] + pull / fit.information(i, i), 0.0);
    }
    variance = (shapes * fit.amounts).array() + kLeastVariance;
  }
  return fit;
}

// Of the sum of the first two amounts. Those that are above 0 are free to change, or else the
// first.
double VarianceOfPartners(const ShapeMixture& fit) {
  std::vector<Index> free;
  for (Index i = 0; i < fit.amounts.size(); ++i) {
    if (fit.amounts[i] > 0 || (i == 0 && fit.amounts[1] == 0)) free.push_back(i);
  }
  VectorXd sum(free.size());
  for (Index i = 0; const Index amount : free) sum[i++] = amount < 2 ? 1 : 0;
  const VectorXd solved = SolveSymmetric(fit.information(free, free), sum).solution;
  return std::abs(sum.dot(solved));
}

}  // namespace

double SpotExcess::OtherDensity(double squared, double variance) const {
  double total = density;
  for (const Spread& spread : spreads)
    total += spread.neighbors * GaussianDensity(squared, variance + spread.variance);
  return total;
}

double SpotExcess::OddsOfOneSpot(double squared, double variance) const {
  const double own = (partners - blurred.neighbors) * GaussianDensity(squared, variance) +
                     blurred.neighbors * GaussianDensity(squared, variance + blurred.variance);
  return own / (OtherDensity(squared, variance) + 1e-30);
}

SpotExcess SpotExcess::IfEvident() const {
  // Shrinking makes the estimate rise from nothing at the threshold, so that a seed cannot tip it.
  const double doubt = kLeastEvidence * partners_error;
  SpotExcess evident = *this;
  const double kept = partners > doubt ? 1 - std::pow(doubt / partners, 4) : 0;
  evident.partners *= kept;
  evident.blurred.neighbors *= kept;
  return evident;
}

SpotExcess FitSpotExcess(const Draws& draws, Frame shortest_lag, double precision, Runner& runner) {
  const double blur = 2 * std::pow(std::min(kBlurInErrors * precision, kLargestBlur), 2);
  const double narrowest =
      std::max(kNarrowestOverErrors * 2 * MedianVariance(draws.front()), kNarrowestOverBlur * blur);
  const PairHistogram histogram(draws.front(), std::sqrt(kSquaredReach * narrowest));
  std::vector<Eigen::ArrayXXd> by_draw(draws.size());
  runner.ForEach(draws.size(), [&](std::size_t i) {
    by_draw[i] = histogram.CountLevel(draws[i], shortest_lag, runner);
  });
  Eigen::ArrayXXd counts = Eigen::ArrayXXd::Zero(by_draw[0].rows(), by_draw[0].cols());
  double molecules = 0;
  for (std::size_t i = 0; i < draws.size(); ++i) {
    counts += by_draw[i] / static_cast<double>(draws.size());
    molecules += static_cast<double>(draws[i].size()) / static_cast<double>(draws.size());
  }

  const double pairs_per_neighbor = ShareOfPairs(draws.front(), shortest_lag) * molecules / 2;
  // The columns are the spot, the blurred spot, the random neighbours, the cusp and the spreads.
  MatrixXd shapes(counts.size(), 4 + kSpreads.size());
  for (Index pair_class = 0; pair_class < histogram.classes(); ++pair_class) {
    const double variance = histogram.variance(pair_class);
    auto block = shapes.middleRows(pair_class * counts.rows(), counts.rows());
    block.col(0) = histogram.Gaussian(variance);
    block.col(1) = histogram.Gaussian(variance + blur);
    block.col(2) = histogram.Areas();
    block.col(3).setZero();
    for (const double spread : kCuspSpreads)
      block.col(3).array() += std::sqrt(spread) * histogram.Gaussian(variance + spread * narrowest);
    for (Index i = 4; const double spread : kSpreads)
      block.col(i++) = histogram.Gaussian(variance + spread * narrowest);
    block *= histogram.shares()[pair_class] * pairs_per_neighbor;
  }
  const ShapeMixture fit = FitShapes(shapes, counts.reshaped());
  // Pairs on one spot come in groups, which makes their number vary more than a Poisson count.
  const double partners = fit.amounts.head(2).sum();
  SpotExcess excess{partners,
                    std::sqrt(VarianceOfPartners(fit) * (1 + partners)),
                    {blur, fit.amounts[1]},
                    fit.amounts[2]};
  for (const double spread : kCuspSpreads)
    excess.spreads.push_back({spread * narrowest, std::sqrt(spread) * fit.amounts[3]});
  for (Index i = 4; const double spread : kSpreads)
    excess.spreads.push_back({spread * narrowest, fit.amounts[i++]});
  for (const SpotExcess::Spread& spread : excess.spreads) {
    if (spread.variance <= kBarelyApart * narrowest) excess.barely_apart += spread.neighbors;
  }
  return excess;
}

}  // namespace unblink
