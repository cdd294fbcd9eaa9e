#include "fitting/cluster_likelihood.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "fitting/centre_sampler.h"
#include "numerics/quadrature.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;

// The named numbers in this file are judgements. Those that count sweeps, steps or nodes trade time
// against error.

// The burn-in of a chain, which starts with no centres.
constexpr int kSweepsToSettle = 80;

// The step of EM for the present centres: closed forms for the counts, and one step of Fisher
// scoring for the size.
ShotNoise EmStep(const CentreSampler& sampler, const ModelFamily& family, double area) {
  // The relative step in the variance, for a forward difference.
  constexpr double kDifferenceStep = 0.001;
  // Scoring can overshoot, so one step changes the variance by this factor at most.
  constexpr double kLargestVarianceFactor = 2;
  // In nm^2: a size of 0.1 nm, far below any localization error.
  constexpr double kSmallestVariance = 0.01;
  // Relative to the points. With no background, a stray point would be impossible.
  constexpr double kLeastBackground = 1e-3;
  // Of the fixed-point iteration for two counts that depend on each other.
  constexpr int kFixedPointRounds = 30;
  const ShotNoise& now = sampler.process();
  double clustered = 0;
  double score = 0;
  double information = 0;
  for (const Centre& centre : sampler.centres()) {
    sampler.ForEachInReach(
        centre, [&](std::uint32_t i, double kernel, double variance, double squared) {
          const double responsibility = now.per_cluster * kernel / sampler.IntensityAt(i);
          clustered += responsibility;
          score += responsibility * (squared / (2 * variance) - 1) / variance;
          information += responsibility / (variance * variance);
        });
  }
  if (clustered < 1) return now;
  const auto points = static_cast<double>(sampler.points());
  const auto centres = static_cast<double>(sampler.centres().size());
  const double seen = sampler.SeenClusters(now.size);
  const double variance = now.size * now.size;
  score -= now.per_cluster *
           (sampler.SeenClusters(now.size * std::sqrt(1 + kDifferenceStep)) - seen) /
           (kDifferenceStep * variance);

  ShotNoise next{family.cluster_density.value_or(centres / sampler.domain_area()),
                 family.molecules_per_cluster.value_or(clustered / seen),
                 family.cluster_size.value_or(std::sqrt(std::max(
                     std::clamp(variance + score / information, variance / kLargestVarianceFactor,
                                kLargestVarianceFactor * variance),
                     kSmallestVariance))),
                 std::max(points - clustered, kLeastBackground * points) / area, now.ground};
  if (!family.clustered_share) return next;
  // The background is then a fixed multiple of the clustered points, so it informs both the
  // cluster density and the count per cluster.
  const double odds = std::max(1 / *family.clustered_share - 1, kLeastBackground);
  for (int round = 0; round < kFixedPointRounds; ++round) {
    next.cluster_density = family.cluster_density.value_or(
        (centres + points - clustered) / (sampler.domain_area() + odds * area * next.per_cluster));
    next.per_cluster =
        family.molecules_per_cluster.value_or(points / (seen + odds * area * next.cluster_density));
  }
  next.background = odds * next.cluster_density * next.per_cluster;
  return next;
}

}  // namespace

double OverlapOf(const PointModel& model) {
  return 4 * std::numbers::pi * std::min(model.cluster_density, 1 / model.PairMass()) *
         (std::pow(model.shape.Spread(), 2) + model.precision * model.precision);
}

// Path sampling. Along t from 0 to 1 the clusters fill, and the background falls geometrically from
// the whole intensity to its own. The slope of the log density is a mean over the centres.
Interval LogJanossyRatio(const Pattern& pattern, const Region& region, const PointModel& model,
                         int sweeps, Runner& runner) {
  constexpr int kBatches = 5;     // For the Monte Carlo error, by batch means.
  constexpr int kPathPanels = 3;  // Of the quadrature over t.
  const ShotNoise end = ShotNoise::Of(model);
  const double log_fall = std::log(end.background / model.Intensity());
  const Quadrature path = Quadrature::Over(0, 1, kPathPanels);
  Eigen::ArrayXXd slopes = Eigen::ArrayXXd::Zero(kBatches, path.nodes.size());
  runner.ForEach(path.nodes.size(), [&](std::size_t step) {
    const auto node = static_cast<Eigen::Index>(step);
    ShotNoise here = end;
    here.per_cluster *= path.nodes[node];
    here.background = model.Intensity() * std::exp(path.nodes[node] * log_fall);
    CentreSampler sampler(pattern, region, here, model.precision, Scramble(step));
    for (int sweep = -kSweepsToSettle; sweep < sweeps; ++sweep) {
      sampler.Sweep(runner);
      if (sweep < 0) continue;
      double slope = -end.per_cluster * sampler.SeenClusters(end.size) -
                     here.background * log_fall * region.area();
      for (std::size_t i = 0; i < pattern.points.size(); ++i) {
        slope += (end.per_cluster * sampler.KernelsAt(i) + sampler.BackgroundAt(i) * log_fall) /
                 sampler.IntensityAt(i);
      }
      slopes(sweep * kBatches / sweeps, node) += slope * kBatches / sweeps;
    }
  });
  const ArrayXd means = slopes.colwise().mean();
  const ArrayXd variances =
      (slopes.rowwise() - means.transpose()).square().colwise().sum() / (kBatches * (kBatches - 1));
  // The path begins at random points of the model's intensity, which need not be the data's.
  const auto points = static_cast<double>(pattern.points.size());
  const double surplus = model.Intensity() * region.area() / points;
  const double value = (path.weights * means).sum() + points * (std::log(surplus) + 1 - surplus);
  const double half_width = kZ95 * std::sqrt((path.weights.square() * variances).sum());
  return {value, value - half_width, value + half_width};
}

ModelFit FitByLikelihood(const Pattern& pattern, const Region& region, const ModelFamily& family,
                         const PointModel& start, Runner& runner) {
  // EM takes this many steps to settle, and as many again, whose estimates are averaged.
  constexpr int kSteps = 150;
  // Sampling slows down past an overlap of 1. This leaves room for EM to stray beyond that.
  constexpr double kLargestOverlap = 3;
  const auto require_apart = [](const PointModel& model) {
    if (OverlapOf(model) <= kLargestOverlap) return;
    throw NumericalError(
        "the fit failed: the clusters are so faint or overlap so much that the likelihood cannot "
        "be sampled. Leave "
        "contrast at its default");
  };
  require_apart(start);
  ShotNoise first = ShotNoise::Of(start);
  // EM cannot bring a background back from nothing. The share is a judgement.
  constexpr double kLeastStartingBackground = 0.05;
  if (!family.clustered_share)
    first.background = std::max(first.background, kLeastStartingBackground * start.Intensity());
  CentreSampler sampler(pattern, region, first, start.precision, 0);
  PointModel model = start;
  Eigen::VectorXd logs = 0 * ModelFamily::ToLogs(start);
  Eigen::VectorXd trend = logs;  // The mean of the later half of the steps, less the earlier.
  for (int step = -kSteps - kSweepsToSettle; step < kSteps; ++step) {
    sampler.Sweep(runner);
    if (step < -kSteps) continue;
    const ShotNoise next = EmStep(sampler, family, region.area());
    sampler.SetProcess(next);
    model.cluster_density = next.cluster_density;
    model.molecules_per_cluster = next.per_cluster;
    model.shape.size = next.size;
    model.clustered_share = model.MoleculeDensity() / (model.MoleculeDensity() + next.background);
    require_apart(model);
    if (step < 0) continue;
    logs += ModelFamily::ToLogs(model) / kSteps;
    trend += ModelFamily::ToLogs(model) * (2 * step < kSteps ? -2.0 : 2.0) / kSteps;
  }
  // Stochastic EM never comes to rest. It counts as converged if no parameter moves by over a
  // quarter between the two halves, which is a judgement: about the half width of a usual interval.
  constexpr double kLargestTrend = 0.25;
  return {family.FromLogs(logs), trend.cwiseAbs().maxCoeff() < kLargestTrend,
          Criterion::kLikelihood};
}

}  // namespace unblink
