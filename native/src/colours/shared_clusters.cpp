#include "colours/shared_clusters.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>

#include <Eigen/Core>

namespace unblink::colours {
namespace {

using Eigen::ArrayXd;
using Eigen::Index;

// Large counts are rare by chance, so each stands for those near it. A sliver is spread over all,
// so that none is impossible. Both numbers are judgements.
ArrayXd ChanceLaw(const std::vector<int>& nearby, Index size) {
  constexpr double kRelativeWidth = 0.15;
  constexpr double kSpreadCounts = 0.2;
  std::map<int, double> times;
  for (const int count : nearby) ++times[count];
  const ArrayXd values = ArrayXd::LinSpaced(size, 0, static_cast<double>(size - 1));
  const double mean =
      std::accumulate(nearby.begin(), nearby.end(), 0.0) / static_cast<double>(nearby.size());
  ArrayXd law = ArrayXd::Constant(size, kSpreadCounts / static_cast<double>(size));
  for (const auto& [count, often] : times) {
    const double middle = count;
    const double width = std::max(kRelativeWidth * (middle - mean), 0.1);
    const ArrayXd bell = values.unaryExpr(
        [&](double k) { return std::exp(-std::pow((k - middle) / width, 2) / 2); });
    law += often * bell / bell.sum();
  }
  return law / law.sum();
}

// Negative binomial. `variation` is the standard deviation of the Poisson mean, over that mean.
ArrayXd AddedLaw(double mean, double variation, Index size) {
  const double shape = 1 / (variation * variation);
  ArrayXd law(size);
  double log_chance = -shape * std::log1p(mean / shape);
  for (Index k = 0; k < size; ++k) {
    law[k] = std::exp(log_chance);
    const auto count = static_cast<double>(k);
    log_chance += std::log((count + shape) / (count + 1) * mean / (mean + shape));
  }
  return law;
}

// The span of the grid's values whose likelihood is near enough to the best.
Interval ProfileInterval(const ArrayXd& values, const ArrayXd& profile) {
  Index best = 0;
  const double least = profile.maxCoeff(&best) - kZ95 * kZ95 / 2;
  Index low = 0;
  while (profile[low] < least) ++low;
  Index high = values.size() - 1;
  while (profile[high] < least) --high;
  return {values[best], values[low], values[high]};
}

}  // namespace

int PlaceCounter::Count(const ClusterPlace& place) const {
  int count = 0;
  ForEachIn(place, [&](std::uint32_t, double) { ++count; });
  return count;
}

std::vector<int> PlaceCounter::CountsNearby(const ClusterPlace& place) const {
  // Judgements, in radii: clear of the cluster, and yet at the same density.
  constexpr double kNearest = 2.5;
  constexpr double kFarthest = 7;
  constexpr int kPlaces = 30;
  constexpr double kGoldenAngle = 2 * std::numbers::pi / (std::numbers::phi * std::numbers::phi);
  std::vector<int> counts;
  for (int i = 0; i < kPlaces; ++i) {
    const double away =
        place.radius *
        std::sqrt(std::lerp(kNearest * kNearest, kFarthest * kFarthest, (i + 0.5) / kPlaces));
    ClusterPlace moved = place;
    moved.x += away * std::cos(i * kGoldenAngle);
    moved.y += away * std::sin(i * kGoldenAngle);
    if (region_.Contains(moved) && region_.BorderDistance(moved, place.radius) >= place.radius)
      counts.push_back(Count(moved));
  }
  return counts;
}

std::optional<Sharing> FitSharing(const std::vector<int>& counts, const std::vector<int>& nearby) {
  constexpr std::size_t kFewestClusters = 5;  // A judgement.
  constexpr Index kShares = 201;
  constexpr Index kMeans = 120;
  constexpr std::array kVariations = {0.05, 0.25, 0.5, 0.75, 1.0};
  if (counts.size() < kFewestClusters || nearby.size() < 2 * counts.size()) return std::nullopt;
  const int most = std::ranges::max(counts);
  const ArrayXd chance = ChanceLaw(nearby, std::max(most, std::ranges::max(nearby)) + 2);
  std::map<int, double> times;
  for (const int count : counts) ++times[count];
  const auto odds = [&](const ArrayXd& added, int count) {
    return (chance.head(count + 1) * added.head(count + 1).reverse()).sum() / chance[count];
  };

  const ArrayXd shares = ArrayXd::LinSpaced(kShares, 0, 1);
  const ArrayXd means =
      ArrayXd::LinSpaced(kMeans, std::log(kFewestInShared), std::log(most + 2 * kFewestInShared))
          .unaryExpr([](double x) { return std::exp(x); });
  ArrayXd by_share = ArrayXd::Constant(kShares, -HUGE_VAL);
  ArrayXd by_mean = ArrayXd::Constant(kMeans, -HUGE_VAL);
  ArrayXd best_added;
  for (Index m = 0; m < kMeans; ++m) {
    for (const double variation : kVariations) {
      const ArrayXd added = AddedLaw(means[m], variation, most + 1);
      ArrayXd likelihood = ArrayXd::Zero(kShares);
      for (const auto& [count, often] : times) {
        likelihood += often * (1 - shares + shares * odds(added, count)).unaryExpr([](double x) {
          return std::log(x + 1e-300);
        });
      }
      if (likelihood.maxCoeff() > by_share.maxCoeff()) best_added = added;
      by_share = by_share.max(likelihood);
      by_mean[m] = std::max(by_mean[m], likelihood.maxCoeff());
    }
  }
  Sharing sharing{ProfileInterval(shares, by_share), ProfileInterval(means, by_mean)};
  // The grid must not make the interval narrower than it is.
  sharing.added.low *= std::sqrt(means[0] / means[1]);
  sharing.added.high *= std::sqrt(means[1] / means[0]);
  sharing.share.high = std::min(sharing.share.high + shares[1] / 2, 1.0);
  for (const int count : counts) {
    const double shared = sharing.share.value * odds(best_added, count);
    sharing.chances.push_back(shared > 0 ? shared / (1 - sharing.share.value + shared) : 0);
  }
  return sharing;
}

}  // namespace unblink::colours
