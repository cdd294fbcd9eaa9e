#include "stages/colours/joint_clusters.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "models/cluster_shape.h"

namespace unblink::colours {
namespace {

// The standard deviations within which a Gaussian has kShareInDiameter of its mass in the plane,
// and nearly all of it along z.
constexpr double kRadiusInSizes = 2.448;
constexpr double kHalfHeightInSizes = 3;

struct PlacedCluster : ClusterPlace {
  double molecules = 0;
};

// Each is as wide as it looks with the errors of both colours.
std::vector<PlacedCluster> Placed(const std::vector<Cluster>& clusters, const SharedField& field,
                                  const ChannelMap& map) {
  const Region& region = field.observed.region;
  const double lateral = field.colours.TypicalPairVariance() / 2;
  const double axial = field.colours.TypicalAxialPairVariance() / 2;
  std::vector<PlacedCluster> placed;
  for (const Cluster& cluster : clusters) {
    const Point centre = map.Registered(cluster.centre);
    if (!region.Contains(centre)) continue;
    const auto widened = [](double size, double variance) {
      return std::sqrt((std::isnan(size) ? 0 : size * size) + variance);
    };
    placed.push_back({{centre, kRadiusInSizes * widened(cluster.size, lateral),
                       cluster.z - map.shift_z - field.observed.LevelAt(centre),
                       kHalfHeightInSizes * widened(cluster.size_z, axial)},
                      cluster.molecules});
  }
  return placed;
}

// A few molecules tell a cluster's size poorly, so all are counted at the typical one.
ClusterPlace TypicalOf(const std::vector<PlacedCluster>& clusters) {
  const auto median = [&](double ClusterPlace::* part) {
    std::vector<double> values;
    values.reserve(clusters.size());
    for (const ClusterPlace& cluster : clusters) values.push_back(cluster.*part);
    return Quantile(std::move(values), 0.5);
  };
  return {{}, median(&ClusterPlace::radius), 0, median(&ClusterPlace::half_height)};
}

Interval WeightedMean(const std::vector<double>& values, const std::vector<double>& weights) {
  const Eigen::Map<const Eigen::ArrayXd> x(values.data(), std::ssize(values));
  const Eigen::Map<const Eigen::ArrayXd> w(weights.data(), std::ssize(weights));
  if (!(w.sum() > 0)) return Exactly(x.mean());
  const double mean = (w * x).sum() / w.sum();
  // At least the error of Poisson counts, since a few clusters may agree by chance.
  const double variance = std::max((w * (x - mean)).square().sum() / w.sum(), mean) / w.sum();
  return LogInterval(mean, std::sqrt(variance) / mean);
}

// Sets the chance of each cluster that lies whole in the region.
std::optional<SharedOfOne> SharingOf(const std::vector<PlacedCluster>& clusters,
                                     const PlaceCounter& others, const Region& region,
                                     std::vector<double>& chances) {
  const ClusterPlace typical = TypicalOf(clusters);
  std::vector<std::size_t> whole;
  std::vector<double> own;
  std::vector<int> counts;
  std::vector<int> nearby;
  for (std::size_t i = 0; i < clusters.size(); ++i) {
    const ClusterPlace place{clusters[i], typical.radius, clusters[i].z, typical.half_height};
    if (region.BorderDistance(place, place.radius) < place.radius) continue;
    whole.push_back(i);
    own.push_back(clusters[i].molecules);
    counts.push_back(others.Count(place));
    std::ranges::copy(others.CountsNearby(place), std::back_inserter(nearby));
  }
  std::optional<Sharing> sharing = FitSharing(counts, nearby);
  if (!sharing) return std::nullopt;
  for (std::size_t i = 0; i < whole.size(); ++i) chances[whole[i]] = sharing->chances[i];
  sharing->added = sharing->added * (1 / kShareInDiameter);
  return SharedOfOne{*sharing, WeightedMean(own, sharing->chances)};
}

// A cluster of the partner whose centre lies well within one of the first colour is that one.
void AddCluster(std::size_t colour, const ClusterPlace& place, double chance,
                const NeighborSearch& of_first, std::vector<JointCluster>& clusters) {
  constexpr double kShareOfRadius = 0.7;  // A judgement.
  JointCluster* same = nullptr;
  if (colour == 1 && !of_first.points().empty()) {
    of_first.ForEachWithin(place, kShareOfRadius * place.radius, [&](std::uint32_t i, double) {
      if (std::abs(clusters[i].z - place.z) <= kShareOfRadius * place.half_height ||
          place.half_height == 0)
        same = &clusters[i];
    });
  }
  if (same == nullptr) same = &clusters.emplace_back(JointCluster{place});
  same->is_found_in[colour] = true;
  if (std::isnan(same->shared_chance)) same->shared_chance = chance;
}

// A molecule in two circles goes to the one in which it lies deeper.
void Fill(std::size_t colour, const Pattern& molecules, const PlaceCounter& counter,
          JointClusters& joint) {
  std::vector<std::uint32_t>& membership = joint.membership[colour];
  std::vector<double> depths(molecules.points.size(), HUGE_VAL);
  for (std::uint32_t id = 1; JointCluster& cluster : joint.clusters) {
    counter.ForEachIn(cluster, [&](std::uint32_t i, double squared) {
      const double depth = squared / (cluster.radius * cluster.radius);
      if (depth >= depths[i]) return;
      depths[i] = depth;
      membership[i] = id;
    });
    const std::vector<int> nearby = counter.CountsNearby(cluster);
    cluster.by_chance[colour] = nearby.empty()
                                    ? NAN
                                    : std::accumulate(nearby.begin(), nearby.end(), 0.0) /
                                          static_cast<double>(nearby.size());
    ++id;
  }
  for (const std::uint32_t id : membership) {
    if (id > 0) ++joint.clusters[id - 1].molecules[colour];
  }
}

}  // namespace

JointClusters JoinClusters(const SharedField& field, const Both<OwnClusters>& own,
                           const ChannelMap& map, Runner& runner) {
  constexpr double kUsualRadius = 100;  // In nm. It only bears on the speed.
  runner.BeginStage("Counting both colours in the clusters");
  const Region& region = field.observed.region;
  const Both<std::vector<PlacedCluster>> placed = {Placed(own[0].clusters, field, {}),
                                                   Placed(own[1].clusters, field, map)};
  const Both<PlaceCounter> counters = {PlaceCounter(field.colours.first, region, kUsualRadius),
                                       PlaceCounter(field.colours.partner, region, kUsualRadius)};
  const NeighborSearch of_first(placed[0], kUsualRadius);
  JointClusters joint;
  for (std::size_t colour = 0; colour < 2; ++colour) {
    runner.CheckCancel();
    if (placed[colour].empty()) continue;
    std::vector<double> chances(placed[colour].size(), NAN);
    joint.sharing[colour] = SharingOf(placed[colour], counters[1 - colour], region, chances);
    const ClusterPlace typical = TypicalOf(placed[colour]);
    for (std::size_t i = 0; ClusterPlace place : placed[colour]) {
      place.radius = std::max(place.radius, typical.radius);
      place.half_height =
          field.colours.has_depths() ? std::max(place.half_height, typical.half_height) : 0;
      AddCluster(colour, place, chances[i++], of_first, joint.clusters);
    }
  }
  for (std::size_t colour = 0; colour < 2; ++colour) {
    runner.CheckCancel();
    joint.membership[colour].resize(field.pattern(colour).points.size());
    Fill(colour, field.pattern(colour), counters[colour], joint);
  }
  return joint;
}

}  // namespace unblink::colours
