#include "sites/neighbour_excess.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>

#include <boost/random/normal_distribution.hpp>

#include "numerics/linear_algebra.h"
#include "sites/pair_histogram.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;
using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

// The numbers in this file are judgements.

// Of the sizes looked for. A cluster between two of them loses a few percent of its score.
constexpr double kSizeRatio = 1.5;
constexpr double kSmallestSizeShare = 1.0 / 50;  // Of the longest distance.
constexpr double kLargestSizeShare = 1.0 / 3;

// Of the wide repeats, as multiples of a spot's variance.
constexpr std::array kWideRepeatVariances = {3.0, 9.0};
constexpr Index kWideShapes = kWideRepeatVariances.size();

ArrayXd SizesFor(double typical_variance, double longest) {
  const double smallest = std::max(std::sqrt(2 * typical_variance), kSmallestSizeShare * longest);
  const double steps =
      std::floor(std::log(kLargestSizeShare * longest / smallest) / std::log(kSizeRatio));
  const double last = std::max(steps, 0.0);
  return smallest *
         Eigen::pow(kSizeRatio, ArrayXd::LinSpaced(static_cast<Index>(last) + 1, 0, last));
}

// How far apart along z the pairs may be that count for clusters of one size.
struct AxialReach {
  double height = std::numeric_limits<double>::infinity();
  double share_of_pairs = 1;     // Among all pairs, near or far.
  double share_of_clusters = 1;  // Among those in a round cluster of the reference kind.
};

// The standard deviation of the reference clusters, whose diameter holds 95% of them.
constexpr double kReferenceSize = kReferenceDiameter / 4.895;

std::vector<AxialReach> AxialReachesFor(const ArrayXd& sizes,
                                        std::span<const DrawnMolecule> sites) {
  // In standard deviations of the pairs in a round cluster. That has most power at 1.4, and this
  // loses little there and also serves taller ones.
  constexpr double kDeviations = 2;
  std::vector<double> depths;
  std::vector<double> variances;
  for (const DrawnMolecule& site : sites) {
    depths.push_back(site.depth.z);
    variances.push_back(site.depth.variance);
  }
  std::ranges::sort(depths);
  const double error_variance = Quantile(std::move(variances), 0.5);
  const auto spread = [&](double size) { return std::sqrt(2 * (size * size + error_variance)); };
  const auto count = static_cast<double>(depths.size());
  std::vector<AxialReach> reaches;
  for (const double size : sizes) {
    const double height = kDeviations * spread(size);
    double pairs = 1;
    for (auto lower = depths.begin(); lower != depths.end(); ++lower)
      pairs +=
          static_cast<double>(std::upper_bound(lower, depths.end(), *lower + height) - lower - 1);
    reaches.push_back({height, pairs / (1 + count * (count - 1) / 2),
                       std::erf(height / spread(kReferenceSize) / std::numbers::sqrt2)});
  }
  return reaches;
}

// The scores are linear in the pair counts.
struct Scoring {
  MatrixXd weights;       // A row for each size, and a column for each count.
  MatrixXd wide_repeats;  // What one standard deviation of each adds to the scores.
};

// Generalised least squares in each class of pairs. The spot, the constant and any slope are free,
// and the wide repeats have a prior.
Scoring ScoringFor(const PairHistogram& histogram, const ArrayXd& sizes, double sites,
                   const ExcessSettings& settings) {
  const ArrayXd areas = histogram.Areas();
  const VectorXd precision = (areas * sites * sites / (2 * settings.area)).inverse();
  Scoring scoring{MatrixXd(sizes.size(), areas.size() * histogram.classes()),
                  MatrixXd::Zero(sizes.size(), kWideShapes)};
  for (Index pair_class = 0; pair_class < histogram.classes(); ++pair_class) {
    const double variance = histogram.variance(pair_class);
    MatrixXd nuisances(areas.size(), kWideShapes + (settings.allows_for_edges ? 3 : 2));
    for (Index i = 0; const double factor : kWideRepeatVariances)
      nuisances.col(i++) = settings.wide_repeats * sites * histogram.Gaussian(factor * variance);
    nuisances.col(kWideShapes) = sites * histogram.Gaussian(variance);
    nuisances.col(kWideShapes + 1) = sites * areas / areas.sum();
    if (settings.allows_for_edges) {
      nuisances.col(kWideShapes + 2) =
          nuisances.col(kWideShapes + 1).array() * histogram.MeanDistances() / settings.longest;
    }
    MatrixXd clusters(areas.size(), sizes.size());
    for (Index i = 0; i < sizes.size(); ++i)
      clusters.col(i) = histogram.Gaussian(variance + 2 * sizes[i] * sizes[i]);

    const MatrixXd weighted = nuisances.transpose() * precision.asDiagonal();
    MatrixXd information = Times(weighted, nuisances);
    information.diagonal().head(kWideShapes).array() += 1;
    const MatrixXd amounts = SolveSymmetric(information, Times(weighted, clusters)).solution;
    const MatrixXd weights =
        (clusters - Times(nuisances, amounts)).transpose() * precision.asDiagonal();
    scoring.weights.middleCols(pair_class * areas.size(), areas.size()) = weights;
    scoring.wide_repeats +=
        histogram.shares()[pair_class] * Times(weights, nuisances.leftCols(kWideShapes));
  }
  return scoring;
}

// What each count gains if all sites are in reference clusters.
VectorXd ReferencePairs(const PairHistogram& histogram, std::span<const DrawnMolecule> sites,
                        Frame shortest_lag) {
  Eigen::ArrayXXd pairs(histogram.Areas().size(), histogram.classes());
  for (Index i = 0; i < pairs.cols(); ++i) {
    pairs.col(i) = histogram.shares()[i] *
                   histogram.Gaussian(histogram.variance(i) + 2 * kReferenceSize * kReferenceSize);
  }
  return pairs.reshaped() * (kReferenceCount * static_cast<double>(sites.size()) / 2 *
                             ShareOfPairs(sites, shortest_lag));
}

// The share s at which a score this low has a chance of 5%. The score then has the mean s `gain`,
// and varies by 1 and with the number of pairs that so many clusters happen to hold.
double ShareLimit(double score, double gain, double sites) {
  constexpr double kOneSided95 = 1.645;
  if (gain <= 0) return 1;
  // The variance of the pairs of a Poisson number of Poisson clusters, over their squared mean, is
  // this over their mean number.
  constexpr double kPairVariance =
      1 + 4 / kReferenceCount + 2 / (kReferenceCount * kReferenceCount);
  const double seen = std::max(score, 0.0);
  const double middle =
      seen + kOneSided95 * kOneSided95 * kPairVariance * kReferenceCount * gain / sites / 2;
  return (middle + std::sqrt(middle * middle - seen * seen + kOneSided95 * kOneSided95)) / gain;
}

// Each size has counts of its own, among which random pairs are fewer.
Scoring ScoringByDepth(const PairHistogram& histogram, const ArrayXd& sizes,
                       std::span<const AxialReach> reaches, double sites, ExcessSettings settings) {
  const Index counts = histogram.Areas().size() * histogram.classes();
  Scoring scoring{MatrixXd::Zero(sizes.size(), sizes.size() * counts),
                  MatrixXd(sizes.size(), kWideShapes)};
  const double area = settings.area;
  for (Index i = 0; i < sizes.size(); ++i) {
    settings.area = area / reaches[i].share_of_pairs;
    const Scoring own = ScoringFor(histogram, sizes.segment(i, 1), sites, settings);
    scoring.weights.block(i, i * counts, 1, counts) = own.weights;
    scoring.wide_repeats.row(i) = own.wide_repeats;
  }
  return scoring;
}

}  // namespace

ExcessTest TestNeighbourExcess(const Draws& draws, const PlaceSource& place,
                               const ExcessSettings& settings, Runner& runner) {
  constexpr double kLevel = 0.05;
  const PairHistogram histogram(draws.front(), settings.longest);
  ExcessTest test{SizesFor(MedianVariance(draws.front()), settings.longest)};
  const auto site_count = static_cast<double>(draws.front().size());
  const std::vector<AxialReach> reaches =
      settings.uses_depth ? AxialReachesFor(test.sizes, draws.front()) : std::vector<AxialReach>();
  std::vector<double> heights(reaches.size());
  std::ranges::transform(reaches, heights.begin(), &AxialReach::height);
  const Scoring scoring =
      reaches.empty() ? ScoringFor(histogram, test.sizes, site_count, settings)
                      : ScoringByDepth(histogram, test.sizes, reaches, site_count, settings);
  const auto score = [&](std::span<const DrawnMolecule> sites) -> VectorXd {
    return scoring.weights *
           histogram.Count(sites, settings.shortest_lag, heights, runner).reshaped().matrix();
  };

  const Index count = settings.simulations + 1;
  Eigen::ArrayXXd scores(test.sizes.size(), count + std::ssize(draws));
  runner.RunStage("Testing for clusters", scores.cols() - 1, [&](std::size_t task) {
    const auto column = static_cast<Index>(task) + 1;
    if (column >= count) {
      scores.col(column) = score(draws[column - count]);
      return;
    }
    Random random = RandomStream(settings.seed, Stream::kExcessTest, {task});
    std::vector<DrawnMolecule> sites = draws[task % draws.size()];
    for (DrawnMolecule& site : sites) static_cast<Point&>(site) = place(random);
    VectorXd wide(kWideShapes);
    for (double& amount : wide) amount = boost::random::normal_distribution<>()(random);
    scores.col(column) = score(sites) + scoring.wide_repeats * wide;
  });
  scores.col(0) = scores.rightCols(std::ssize(draws)).rowwise().mean();

  const auto simulated = scores.middleCols(1, settings.simulations);
  const ArrayXd mean = simulated.rowwise().mean();
  const ArrayXd spread = (simulated.colwise() - mean).square().rowwise().mean().sqrt() + 1e-100;
  const Eigen::ArrayXXd standard = (scores.leftCols(count).colwise() - mean).colwise() / spread;
  const ArrayXd farthest = standard.abs().colwise().maxCoeff();
  test.scores = standard.col(0);
  Index nearest = 0;
  (test.sizes / kReferenceSize).log().abs().minCoeff(&nearest);
  const VectorXd reference = ReferencePairs(histogram, draws.front(), settings.shortest_lag);
  const double gain =
      scoring.weights.row(nearest)
          .segment(reaches.empty() ? 0 : nearest * reference.size(), reference.size())
          .dot(reference) *
      (reaches.empty() ? 1 : reaches[nearest].share_of_clusters) / spread[nearest];
  test.share_limit = ShareLimit(test.scores[nearest], gain, site_count);
  test.p_value =
      static_cast<double>((farthest >= farthest[0]).count()) / static_cast<double>(count);
  // The data reject if fewer than this many simulations reach their score.
  const auto rank = static_cast<std::size_t>(kLevel * static_cast<double>(count) + 1e-9);
  std::vector<double> ranked(farthest.begin() + 1, farthest.end());
  std::ranges::sort(ranked, std::greater());
  test.critical = ranked[std::max<std::size_t>(rank, 1) - 1];
  return test;
}

}  // namespace unblink
