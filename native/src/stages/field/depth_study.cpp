#include "stages/field/depth_study.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "geometry/neighbor_search.h"
#include "numerics/statistics.h"

namespace unblink {
namespace {

// The numbers in this file are judgements.

// The median of the absolute value of a standard normal number.
constexpr double kMedianDeviation = 0.6745;

double RobustSpread(std::vector<double> values, double middle) {
  for (double& value : values) value = std::abs(value - middle);
  return Quantile(std::move(values), 0.5) / kMedianDeviation;
}

// By Pearson's test, at a level of 0.1%. Clusters fail it too, and a smoothed density does them no
// harm.
bool SeemEven(const std::vector<double>& depths, const Slab& even) {
  constexpr int kBins = 8;
  constexpr double kCriticalValue = 24.3;
  Eigen::Array<double, kBins, 1> counts = Eigen::Array<double, kBins, 1>::Zero();
  for (const double z : depths)
    counts[std::min(static_cast<int>(kBins * even.ShareBelow(z)), kBins - 1)] += 1;
  return (counts - counts.mean()).square().sum() / counts.mean() < kCriticalValue;
}

}  // namespace

// Each point is compared with the plane through a ring around it, which leaves out its own cluster.
LayerShape FindLayerShape(const Pattern& pattern, const Region& region, double longest,
                          Runner& runner) {
  constexpr std::size_t kMostTried = 2000;
  constexpr double kPointsInReach = 40;  // At least, on average.
  constexpr double kInnerShare = 1.0 / 3;
  constexpr double kFewestInRing = 8;
  // A sheet spreads by less than the error in z, or than this share of the longest distance.
  constexpr double kThinShare = 0.05;
  constexpr double kLeastExplained = 0.25;  // Of the variance.
  const std::vector<Point>& points = pattern.points;
  LayerShape shape;
  shape.scale = std::max(longest, std::sqrt(kPointsInReach * region.area() / std::numbers::pi /
                                            static_cast<double>(points.size())));
  const NeighborSearch search(points, shape.scale / 2);
  const double middle = Quantile(pattern.depths, 0.5);
  std::vector<double> residuals;
  double squared_residuals = 0;
  double squared_depths = 0;
  for (std::size_t i = 0; i < points.size(); i += 1 + points.size() / kMostTried) {
    runner.CheckCancel();
    PlaneFit plane(points[i]);
    search.ForEachWithin(points[i], shape.scale, [&](std::uint32_t other, double squared) {
      if (squared > std::pow(kInnerShare * shape.scale, 2))
        plane.Add(points[other], pattern.depths[other]);
    });
    if (plane.count() < kFewestInRing) continue;
    residuals.push_back(pattern.depths[i] - plane.Solve()[0]);
    squared_residuals += residuals.back() * residuals.back();
    squared_depths += std::pow(pattern.depths[i] - middle, 2);
  }
  shape.is_bent = squared_residuals < (1 - kLeastExplained) * squared_depths;
  const double seen =
      shape.is_bent ? RobustSpread(std::move(residuals), 0) : RobustSpread(pattern.depths, middle);
  const double error = pattern.depth_errors.empty() ? 0 : Quantile(pattern.depth_errors, 0.5);
  shape.spread = std::sqrt(std::max(seen * seen - error * error, 0.0));
  shape.is_sheet = shape.spread <= std::max(error, kThinShare * longest);
  return shape;
}

Slab FindSlab(const std::vector<double>& depths, const DepthRequest& request) {
  // Times the effective thickness and the count to the power of -1/3. That is less than is best for
  // the density itself, since smoothing lowers the number of close pairs that it predicts.
  constexpr double kSmoothing = 0.4;
  const auto [lowest, highest] = std::ranges::minmax(depths);
  const auto [low, high] = request.range.value_or(std::pair(lowest, highest));
  Slab slab(low, high);
  if (request.is_even || SeemEven(depths, slab)) return slab;
  const double factor = kSmoothing / std::cbrt(static_cast<double>(depths.size()));
  for (int pass = 0; pass < 2; ++pass)
    slab = Slab(low, high, depths, factor * slab.EffectiveThickness());
  return slab;
}

}  // namespace unblink
