#include "summary/pair_counts.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "numerics/parallel_sum.h"
#include "summary/translation_sums.h"

namespace unblink {
namespace {

Eigen::ArrayXd IsotropicSums(const Pattern& pattern, const NeighborSearch& search,
                             const Region& region, const Radii& radii, LagRange lags,
                             Runner& runner) {
  const auto& points = pattern.points;
  std::vector<double> border(points.size());
  runner.ForEachItem(border.size(), [&](std::size_t i) {
    border[i] = region.BorderDistance(points[i], radii.longest);
  });
  const auto ripley = [&](std::size_t i, double distance) {
    if (distance <= border[i]) return 1.0;
    return 1 / std::max(region.ShareOfCircle(points[i], distance), 1 / kLargestEdgeWeight);
  };
  const auto add_pairs = [&](std::size_t place, Eigen::ArrayXXd& sums) {
    search.ForEachPairFrom(
        place, radii.longest, [&](std::uint32_t i, std::uint32_t j, const Point&, double squared) {
          if (!lags.is_everything() && !lags.Holds(pattern.frames[i] - pattern.frames[j])) return;
          const double distance = std::sqrt(squared);
          const double edge = (ripley(i, distance) + ripley(j, distance)) / 2;
          sums(radii.IndexOf(distance)) +=
              pattern.weights.empty() ? edge : edge * pattern.weights[i] * pattern.weights[j];
        });
  };
  return SumOverItems(points.size(), radii.steps + 2, 1, runner, add_pairs);
}

// Between two layers, no pair can have some distances along z, and no weight makes up for those.
// This is the share of each shell that the weighted pairs do cover. Over a sphere, dz is uniform.
Eigen::ArrayXd ShareOfShells(const DepthView& depth, const Pattern& pattern, const Radii& radii) {
  // A judgement. Where pairs are scarcer than this, the smoothed profile overstates them. Elsewhere
  // it is the better one, since the pattern's own holds its clusters too.
  constexpr double kScarceShare = 0.5;
  const Slab& slab = depth.slab();
  const Slab own = slab.is_even() || pattern.depths.empty() ? slab : depth.ProfileOf(pattern);
  const Eigen::ArrayXd steps =
      Eigen::ArrayXd::LinSpaced(radii.steps + 1, 0, static_cast<double>(radii.steps));
  const Eigen::ArrayXd covered = ((steps - 0.5).max(0.0) * radii.step()).unaryExpr([&](double dz) {
    const bool is_scarce = slab.Overlap(dz) < kScarceShare * slab.Overlap(0);
    return (is_scarce ? own : slab).Overlap(dz) * depth.PairWeight(dz) / slab.thickness();
  });
  return RunningSum(covered) / (steps + 1);
}

}  // namespace

double CountPairs(const Pattern& pattern, LagRange lags) {
  const auto count = static_cast<double>(pattern.points.size());
  if (lags.is_everything()) return count * (count - 1) / 2;
  std::vector<Frame> frames = pattern.frames;
  if (!std::ranges::is_sorted(frames)) SortFrames(frames);
  const auto at_least = [&](Frame lag) {
    double pairs = 0;
    for (std::size_t early = 0, late = 0; early < frames.size(); ++early) {
      while (late < frames.size() && (late <= early || frames[late] - frames[early] < lag)) ++late;
      pairs += static_cast<double>(frames.size() - late);
    }
    return pairs;
  };
  return at_least(lags.shortest) - at_least(lags.longest + 1);
}

Eigen::ArrayXd KIncrements(const Pattern& pattern, const NeighborSearch& search,
                           const ObservedRegion& observed, const Radii& radii, PairWeight weight,
                           LagRange lags, Runner& runner) {
  const Eigen::ArrayXd sums =
      weight == PairWeight::kTranslation
          ? TranslationSums(pattern, search, observed, radii, lags, runner)
          : IsotropicSums(pattern, search, observed.region(), radii, lags, runner);
  const Eigen::ArrayXd increments =
      sums.head(radii.steps + 1) *
      (observed.region().area() / CountPairs(pattern, lags) / observed.ShareSeen(pattern));
  const std::optional<DepthView>& depth = observed.depth();
  return depth && depth->has_balls() ? increments / ShareOfShells(*depth, pattern, radii)
                                     : increments;
}

// Dividing by the kernel's weight over the areas of the annuli equals the usual 2 pi r from one
// bandwidth on, and avoids its pole and its bias below that.
Eigen::ArrayXd SmoothPairCorrelation(const Eigen::ArrayXd& increments, const Radii& radii,
                                     const Eigen::ArrayXd& at, double bandwidth, int dimensions) {
  return at.unaryExpr([&](double r) {
    double pairs = 0;
    double area = 0;
    const Eigen::Index last = std::min(radii.IndexOf(r + bandwidth), radii.steps);
    for (Eigen::Index i = radii.IndexOf(std::max(r - bandwidth, 0.0)); i <= last; ++i) {
      const double middle = std::max(static_cast<double>(i) - 0.5, 0.0) * radii.step();
      const double kernel = std::max(0.0, 1 - std::pow((middle - r) / bandwidth, 2));
      pairs += kernel * increments[i];
      area += kernel * 2 * std::numbers::pi * middle * radii.step() *
              (dimensions == 3 ? 2 * middle : 1);
    }
    return pairs / area;
  });
}

}  // namespace unblink
