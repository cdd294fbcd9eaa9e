#include "stages/cluster_assignment.h"

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "fitting/cluster_likelihood.h"

namespace unblink {
namespace {

std::vector<Cluster> ClustersOf(const Pattern& pattern, const Membership& membership,
                                double precision) {
  // The first collects the unclustered molecules.
  std::vector<Cluster> clusters(std::ranges::max(membership.clusters) + 1);
  for (const std::uint32_t label : membership.clusters) ++clusters[label].molecules;
  for (std::size_t i = 0; i < pattern.points.size(); ++i) {
    Cluster& cluster = clusters[membership.clusters[i]];
    cluster.centre.x += pattern.points[i].x / cluster.molecules;
    cluster.centre.y += pattern.points[i].y / cluster.molecules;
    cluster.confidence += membership.confidence[i] / cluster.molecules;
  }
  for (std::size_t i = 0; i < pattern.points.size(); ++i) {
    if (membership.clusters[i] == 0) continue;
    Cluster& cluster = clusters[membership.clusters[i]];
    const double error = pattern.errors.empty() ? precision : pattern.errors[i];
    cluster.size +=
        SquaredDistance(pattern.points[i], cluster.centre) / (2 * (cluster.molecules - 1)) -
        error * error / cluster.molecules;
  }
  clusters.erase(clusters.begin());
  for (Cluster& cluster : clusters) cluster.size = std::sqrt(std::max(cluster.size, 0.0));
  return clusters;
}

}  // namespace

std::optional<ClusterAssignment> AssignClusters(const ObservedPattern& molecules,
                                                const PointModel& model, std::uint64_t seed,
                                                Runner& runner) {
  constexpr int kSamples = 100;  // Gives confidences in steps of 1%.
  // A judgement: with so many others overlapping a cluster, most molecules could be in any of them.
  constexpr double kMostOverlap = 1.5;
  constexpr double kEdgeSpreads = 2;  // A straight edge any nearer cuts off over 2% of a cluster.
  if (OverlapOf(model) > kMostOverlap) return std::nullopt;
  ClusterAssignment assignment{
      FindMembership(molecules.pattern, molecules.region, model, kSamples, seed, runner)};
  assignment.clusters = ClustersOf(molecules.pattern, assignment.membership, model.precision);
  const double reach = kEdgeSpreads * std::hypot(model.shape.Spread(), model.precision);
  for (Cluster& cluster : assignment.clusters)
    cluster.is_at_edge = molecules.region.BorderDistance(cluster.centre, reach) < reach;
  return assignment;
}

}  // namespace unblink
