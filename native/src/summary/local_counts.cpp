#include "summary/local_counts.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "geometry/neighbor_search.h"

namespace unblink {
namespace {

using Map = RegionGrid::Map;

// The numbers in this file are judgements. docs/accuracy.md gives the rates that they reach.

constexpr double kStepsPerReach = 4.5;
constexpr double kMostNodes = 250'000;
constexpr double kScaleGrowth = 1.4;
// The gain in log likelihood, over the dispersion, at which the density counts as uneven.
constexpr double kLeastGain = 3;
// Clusters on even ground gain a little too, through weights that share their surroundings. That
// adds up in a whole cell: to at most two thirds of this for each point and each unit of dispersion
// over 1, in simulations of 90,000 points.
constexpr double kGainOfClusters = 0.0012;
// A prediction leans on the mean density as on so many points, so that it is never 0.
constexpr double kPriorPoints = 1;
// A point's weight is its expected over its actual neighbours within this share of the reach, to
// this power. The whole count of a cluster would give a power of 1, but the neighbours hold only a
// part of it.
constexpr double kCoreShare = 0.2;
constexpr double kWeightPower = 2;

}  // namespace

LocalCounts::LocalCounts(const Region& region, std::span<const Point> points, double reach,
                         Runner& runner)
    : grid_(region, std::max(reach / kStepsPerReach, RegionGrid::StepFor(region, kMostNodes)),
            runner),
      reach_(std::max(reach, kStepsPerReach * RegionGrid::StepFor(region, kMostNodes))) {
  Count(points, {});
  // Taken from farther away, the weights would themselves look like a slow change of density.
  const Map around = grid_.Summed(counts_, reach_) / (grid_.Summed(grid_.areas(), reach_) + 1e-9);
  const double radius = kCoreShare * reach;
  const NeighborSearch search(points, radius);
  Eigen::ArrayXd weights(points.size());
  runner.ForEachItem(points.size(), [&](std::size_t i) {
    double found = 0;  // With the point itself.
    search.ForEachWithin(points[i], radius, [&](std::uint32_t, double) { ++found; });
    const double expected = 1 + std::numbers::pi * radius * radius * grid_.At(around, points[i]);
    weights[static_cast<Eigen::Index>(i)] = std::pow(std::min(expected / found, 1.0), kWeightPower);
  });
  // Lone points then count as much as they vary, as a Poisson count does.
  weights *= weights.sum() / weights.square().sum();
  Count(points, {weights.data(), points.size()});

  const Map shares = counts_ / counts_.sum();
  const Map predicted = Predicted(reach_);
  typical_density_ = (shares * predicted).sum();
  dispersion_ = std::max(
      (shares * (grid_.Summed(counts_, reach_) - predicted * grid_.Summed(grid_.areas(), reach_)))
          .sum(),
      1.0);
}

void LocalCounts::Count(std::span<const Point> points, std::span<const double> weights) {
  counts_ = grid_.Count(points, weights);
  mean_density_ = counts_.sum() / std::max(grid_.areas().sum(), 1e-9);
}

Map LocalCounts::Predicted(double scale) const {
  const auto beyond_reach = [&](const Map& map) -> Map {
    return (grid_.Blurred(map, scale) - grid_.Blurred(map, scale, reach_)).max(0.0);
  };
  const double prior =
      kPriorPoints * grid_.step().x * grid_.step().y / (2 * std::numbers::pi * scale * scale);
  return (beyond_reach(counts_) + prior) / (beyond_reach(grid_.areas()) + prior / mean_density_);
}

std::optional<double> LocalCounts::ScaleOfDensity(double finest, Runner& runner) const {
  const double widest = std::max(grid_.step().x * static_cast<double>(counts_.rows()),
                                 grid_.step().y * static_cast<double>(counts_.cols())) /
                        3;
  double scale = std::max(finest, reach_);
  std::optional<double> best;
  double best_gain =
      std::max(kLeastGain * dispersion_, kGainOfClusters * counts_.sum() * (dispersion_ - 1));
  while (scale <= widest) {
    runner.CheckCancel();
    const Map relative = Predicted(scale) / mean_density_;
    const double mean = (grid_.areas() * relative).sum() / grid_.areas().sum();
    const double gain = (counts_ * (relative / mean).log()).sum();
    if (gain > best_gain) {
      best_gain = gain;
      best = scale;
    } else if (best) {
      break;
    }
    scale *= kScaleGrowth;
  }
  return best;
}

}  // namespace unblink
