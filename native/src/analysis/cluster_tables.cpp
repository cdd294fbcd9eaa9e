#include "analysis/cluster_tables.h"

#include <algorithm>
#include <cmath>

#include "fitting/cluster_likelihood.h"
#include "fitting/membership.h"

namespace unblink {
namespace {

constexpr int kSamples = 100;

struct Cluster {
  Point centre;
  double size = 0;
  double molecules = 0;
  double confidence = 0;
};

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

void AddClusterTables(const PatternStudy& study, const PointModel& model, int seed, Result& result,
                      Runner& runner) {
  if (!study.of_molecules || !model.traits().has_clusters || model.traits().is_pairs_only) return;
  if (OverlapOf(model) > 1.5) {
    result.warnings.emplace_back(
        "The clusters overlap too much to say which molecule is in which, so they are not listed.");
    return;
  }
  const Field& field = study.field;
  const Membership membership = FindMembership(field.pattern, field.region, model, kSamples,
                                               static_cast<std::uint64_t>(seed), runner);
  const auto& points = field.pattern.points;
  result.tables.push_back(
      {"membership",
       Table({ColumnOver("id", field.kept, [&](std::size_t i) { return study.ids[i]; }),
              ColumnOver("x [nm]", points, &Point::x), ColumnOver("y [nm]", points, &Point::y),
              ColumnOver("cluster", membership.clusters),
              ColumnOver("unclustered_probability", membership.unclustered),
              ColumnOver("confidence", membership.confidence)})});

  const std::vector<Cluster> clusters = ClustersOf(field.pattern, membership, model.precision);
  const double reach = 2 * std::hypot(model.shape.Spread(), model.precision);
  const auto is_at_edge = [&](const Cluster& c) {
    return field.region.BorderDistance(c.centre, reach) < reach;
  };
  result.tables.push_back(
      {"clusters",
       Table({Ids(clusters),
              ColumnOver("x [nm]", clusters, [](const Cluster& c) { return c.centre.x; }),
              ColumnOver("y [nm]", clusters, [](const Cluster& c) { return c.centre.y; }),
              ColumnOver("size [nm]", clusters, &Cluster::size),
              ColumnOver("molecules", clusters, &Cluster::molecules),
              ColumnOver("confidence", clusters, &Cluster::confidence),
              ColumnOver("at_edge", clusters, is_at_edge)})});
}

}  // namespace unblink
