#include "stages/listing/cluster_list.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>

#include "base/numbers.h"
#include "fitting/cluster_likelihood.h"
#include "geometry/polygon_algebra.h"

namespace unblink {
namespace {

// `squared_error` is the mean over the points.
void MeasureShape(const std::vector<Point>& points, double squared_error, Cluster& cluster) {
  const double count = cluster.molecules;
  for (const Point& point : points) {
    cluster.centre.x += point.x / count;
    cluster.centre.y += point.y / count;
  }
  Eigen::Matrix2d scatter = Eigen::Matrix2d::Zero();
  std::vector<double> distances;
  distances.reserve(points.size());
  for (const Point& point : points) {
    const Eigen::Vector2d offset(point.x - cluster.centre.x, point.y - cluster.centre.y);
    scatter += offset * offset.transpose() / (count - 1);
    distances.push_back(offset.norm());
  }
  const double variance = scatter.trace() / 2;
  cluster.size = std::sqrt(std::max(variance - squared_error, 0.0));
  // Of n distances, that of rank i holds i / (n + 1) of a cluster on average. They are short by
  // the part that the centre has followed.
  std::ranges::sort(distances);
  const auto rank = static_cast<std::size_t>(std::min(kShareInDiameter * (count + 1), count));
  cluster.diameter = variance > 0 ? 2 * distances[rank - 1] * std::sqrt(count / (count - 1)) *
                                        cluster.size / std::sqrt(variance)
                                  : 0;
  cluster.hull = ConvexHull(points);
  cluster.area = cluster.hull.size() > 2 ? SignedArea(cluster.hull) : 0;
  const double half_gap = std::hypot(scatter(0, 0) - variance, scatter(0, 1));
  cluster.elongation = cluster.area > 0 && variance > half_gap
                           ? std::sqrt((variance + half_gap) / (variance - half_gap))
                           : kNan;
}

void MeasureHeight(const ObservedPattern& observed, const std::vector<std::size_t>& members,
                   double precision_z, Cluster& cluster) {
  const std::vector<double>& errors = observed.pattern.depth_errors;
  for (const std::size_t i : members) cluster.z += observed.MeasuredDepth(i) / cluster.molecules;
  double variance = 0;
  for (const std::size_t i : members) {
    variance += std::pow(observed.MeasuredDepth(i) - cluster.z, 2) / (cluster.molecules - 1) -
                std::pow(errors.empty() ? precision_z : errors[i], 2) / cluster.molecules;
  }
  cluster.size_z = std::sqrt(std::max(variance, 0.0));
  cluster.volume = GaussianVolume(cluster.size, cluster.size_z);
}

std::vector<Cluster> ClustersOf(const PatternStudy& study, const Membership& membership,
                                const PointModel& model, Runner& runner) {
  const Pattern& pattern = study.observed.pattern;
  std::vector<std::vector<std::size_t>> members(std::ranges::max(membership.clusters));
  for (std::size_t i = 0; i < pattern.points.size(); ++i) {
    if (membership.clusters[i] > 0) members[membership.clusters[i] - 1].push_back(i);
  }
  std::vector<Cluster> clusters(members.size());
  runner.ForEachItem(clusters.size(), [&](std::size_t c) {
    Cluster& cluster = clusters[c];
    cluster.molecules = static_cast<double>(members[c].size());
    std::vector<Point> points;
    double squared_error = 0;
    for (const std::size_t i : members[c]) {
      points.push_back(pattern.points[i]);
      squared_error += std::pow(pattern.errors.empty() ? model.precision : pattern.errors[i], 2) /
                       cluster.molecules;
      cluster.confidence += membership.confidence[i] / cluster.molecules;
      cluster.sightings += study.sightings[i];
    }
    MeasureShape(points, squared_error, cluster);
    if (study.observed.slab) MeasureHeight(study.observed, members[c], model.precision_z, cluster);
  });
  return clusters;
}

void FindNearest(std::span<Cluster> clusters, const Region& region, bool has_depth) {
  if (clusters.empty()) return;
  std::vector<Point> centres;
  centres.reserve(clusters.size());
  for (const Cluster& cluster : clusters) centres.push_back(cluster.centre);
  const NeighborSearch search(centres,
                              std::sqrt(region.area() / static_cast<double>(centres.size())));
  const Rectangle& box = region.box();
  const double longest = std::hypot(box.x1 - box.x0, box.y1 - box.y0);
  for (std::size_t i = 0; i < centres.size(); ++i) {
    double& nearest = clusters[i].nearest;
    nearest = search.NearestDistance(centres[i], longest, i).value_or(kNan);
    if (!has_depth || std::isnan(nearest)) continue;
    // The nearest in space lies within any circle that holds one as near.
    double reach = nearest + 1;
    for (nearest = std::numeric_limits<double>::infinity(); nearest > reach;) {
      reach *= 2;
      search.ForEachWithin(centres[i], reach, [&](std::size_t other, double squared) {
        if (other == i) return;
        nearest =
            std::min(nearest, std::hypot(std::sqrt(squared), clusters[other].z - clusters[i].z));
      });
    }
  }
}

}  // namespace

ClusterList ListClusters(const PatternStudy& study, const PointModel& model, bool is_determined,
                         std::uint64_t seed, Runner& runner) {
  // A judgement: with so many others overlapping a cluster, most molecules could be in any of them.
  constexpr double kMostOverlap = 0.75;
  constexpr double kEdgeSpreads = 2;  // A straight edge any nearer cuts off over 2% of a cluster.
  const ObservedPattern& observed = study.observed;
  const Region& region = observed.region;
  ClusterList list{.clusters_overlap = is_determined && OverlapOf(model) > kMostOverlap};
  constexpr double kNarrowShare = 0.02;  // Of the longest distance. Such clusters gather nothing.
  const bool may_gather = !is_determined && model.shape.Spread() > kNarrowShare * observed.longest;
  const auto process_of = list.clusters_overlap || may_gather ? PatchesAlone : ClustersAndPatches;
  ShotNoise process = process_of(model.InWholeSlab(), region, observed.longest);
  process.slab = observed.slab.get();
  list.membership =
      FindMembership(observed.pattern, region, process, model.precision,
                     study.IsWholeCell() ? kMembershipOfWholeCell : MembershipRun(), seed, runner);
  list.clusters = ClustersOf(study, list.membership, model, runner);
  FindNearest(list.clusters, region, observed.slab != nullptr);
  for (Cluster& cluster : list.clusters) {
    const double reach =
        kEdgeSpreads * std::hypot(std::max(model.shape.Spread(), cluster.size), model.precision);
    cluster.is_at_edge = region.BorderDistance(cluster.centre, reach) < reach;
    if (!observed.slab) continue;
    const double height = std::hypot(std::max(model.SpreadZ(), cluster.size_z), model.precision_z);
    cluster.is_at_edge |= observed.slab->BorderDistance(
                              cluster.z - observed.LevelAt(cluster.centre)) < kEdgeSpreads * height;
  }
  return list;
}

}  // namespace unblink
