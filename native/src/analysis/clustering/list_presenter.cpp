#include "analysis/clustering/list_presenter.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "analysis/blinking/molecule_tables.h"
#include "base/numbers.h"
#include "results/columns.h"
#include "results/histogram.h"

namespace unblink {
namespace {

constexpr double kSquareMicrometre = 1e6;  // In nm^2.
// With no unit in brackets, which ThunderSTORM would have to know.
constexpr const char* kLocalDensity = "local_density_per_um2";

struct Member : Point {
  double id = 0;
  std::size_t point = 0;  // In the pattern.
  double z = kNan;        // Only in 3D.
};

// The molecules on one site are one point of the pattern, and each has a row.
std::vector<Member> MembersInPlane(const Subject& subject) {
  const ObservedPattern& observed = subject.study.observed;
  std::vector<Member> members;
  if (!subject.linking) {
    for (std::size_t i = 0; i < observed.kept.size(); ++i)
      members.push_back({observed.pattern.points[i], subject.study.ids[observed.kept[i]], i});
    return members;
  }
  const auto& molecules = subject.linking->sites.molecules;
  for (std::size_t i = 0; i < molecules.size(); ++i) {
    const std::size_t site = molecules[i].site;
    const auto kept = std::ranges::lower_bound(observed.kept, site);
    if (kept == observed.kept.end() || *kept != site) continue;
    members.push_back({molecules[i], static_cast<double>(i + 1),
                       static_cast<std::size_t>(kept - observed.kept.begin())});
  }
  return members;
}

std::vector<Member> MembersOf(const Subject& subject) {
  std::vector<Member> members = MembersInPlane(subject);
  if (!subject.study.observed.slab) return members;
  for (Member& member : members) member.z = subject.study.observed.MeasuredDepth(member.point);
  return members;
}

template <class Values>
Column OfMembers(const char* name, const std::vector<Member>& members, const Values& by_point,
                 double factor = 1) {
  return ColumnOver(name, members,
                    [&](const Member& member) { return factor * by_point[member.point]; });
}

std::vector<Column> PlacesOf(const std::vector<Member>& members) {
  std::vector<Column> columns = {ColumnOver("id", members, &Member::id),
                                 ColumnOver("x [nm]", members, &Point::x),
                                 ColumnOver("y [nm]", members, &Point::y)};
  if (!members.empty() && !std::isnan(members.front().z))
    columns.push_back(ColumnOver("z [nm]", members, &Member::z));
  return columns;
}

Table MembershipTable(const std::vector<Member>& members, const ClusteringFindings& found,
                      const Membership& membership) {
  std::vector<Column> columns = PlacesOf(members);
  columns.push_back(OfMembers("cluster", members, membership.clusters));
  columns.push_back(OfMembers("unclustered_probability", members, membership.unclustered));
  columns.push_back(OfMembers("confidence", members, membership.confidence));
  columns.push_back(OfMembers(kLocalDensity, members, found.local_densities, kSquareMicrometre));
  if (found.dbscan) columns.push_back(OfMembers("dbscan_cluster", members, found.dbscan->labels));
  return Table(std::move(columns));
}

std::vector<Column> ColumnsOfMolecules(std::size_t molecules, const std::vector<Member>& members,
                                       const ClusteringFindings& found) {
  Column::Numbers clusters(molecules, kNotAnalysed);
  Column::Numbers densities(molecules, kNan);
  for (const Member& member : members) {
    const auto row = static_cast<std::size_t>(member.id) - 1;
    clusters[row] = found.list ? found.list->membership.clusters[member.point] : 0;
    densities[row] = ForTable(kSquareMicrometre * found.local_densities[member.point]);
  }
  return {{"cluster", std::move(clusters)}, {kLocalDensity, std::move(densities)}};
}

double DensityOf(const Cluster& cluster) {
  return cluster.area > 0 ? kSquareMicrometre * cluster.molecules / cluster.area : kNan;
}

double MeanFrame(const Cluster& cluster) {
  return cluster.sightings.frames / cluster.sightings.localizations;
}

double FrameSpread(const Cluster& cluster) {
  const Sightings& seen = cluster.sightings;
  return std::sqrt(std::max(seen.squared_frames - seen.frames * MeanFrame(cluster), 0.0) /
                   (seen.localizations - 1));
}

void PresentMeasures(const Subject& subject, const std::vector<Cluster>& clusters,
                     ResultBuilder& result) {
  constexpr std::size_t kFewestForHistograms = 5;
  std::vector<Column> columns = {
      Ids(clusters), ColumnOver("x [nm]", clusters, [](const Cluster& c) { return c.centre.x; }),
      ColumnOver("y [nm]", clusters, [](const Cluster& c) { return c.centre.y; }),
      ColumnOver("size [nm]", clusters, &Cluster::size)};
  const auto measure = [&](const char* name, CurveName histogram, const auto& of) {
    columns.push_back(ColumnOver(name, clusters, of));
    if (clusters.size() < kFewestForHistograms) return;
    if (auto counts = Histogram(std::get<Column::Numbers>(columns.back().values)))
      result.Add(MakeCurve(histogram, *std::move(counts)));
  };
  measure("molecules", "cluster_counts", &Cluster::molecules);
  columns.push_back(ColumnOver("confidence", clusters, &Cluster::confidence));
  columns.push_back(ColumnOver("at_edge", clusters, &Cluster::is_at_edge));
  measure("diameter [nm]", "cluster_diameters", &Cluster::diameter);
  measure("area [nm^2]", "cluster_areas", &Cluster::area);
  measure("density [1/um^2]", "cluster_densities", DensityOf);
  measure("elongation", "cluster_elongations", &Cluster::elongation);
  measure("nearest_cluster [nm]", "cluster_distances", &Cluster::nearest);
  if (subject.study.observed.slab) {
    columns.insert(columns.begin() + 3, ColumnOver("z [nm]", clusters, &Cluster::z));
    columns.push_back(ColumnOver("size_z [nm]", clusters, &Cluster::size_z));
    measure("height [nm]", "cluster_heights", [](const Cluster& c) { return 2 * kZ95 * c.size_z; });
    measure("volume [nm^3]", "cluster_volumes", &Cluster::volume);
  }
  if (subject.linking) {
    measure("localizations", "cluster_localizations",
            [](const Cluster& c) { return c.sightings.localizations; });
  }
  if (!subject.study.observed.pattern.frames.empty()) {
    measure("mean_frame", "cluster_frames", MeanFrame);
    measure("frame_spread", "cluster_frame_spreads", FrameSpread);
  }
  result.Add("clusters", Table(std::move(columns)));
}

Table HullTable(const std::vector<Cluster>& clusters, bool is_3d) {
  std::vector<Member> corners;
  for (double id = 1; const Cluster& cluster : clusters) {
    for (const Point& corner : cluster.hull)
      corners.push_back({corner, id, 0, is_3d ? cluster.z : kNan});
    ++id;
  }
  std::vector<Column> columns = PlacesOf(corners);
  columns.front().name = "cluster";
  return Table(std::move(columns));
}

void PresentDbscan(const std::vector<Member>& members, const DbscanCheck& check,
                   ResultBuilder& result) {
  const auto origin = [](bool is_given) { return is_given ? Origin::kGiven : Origin::kChosen; };
  result.Add(
      MakeEstimate("dbscan_clusters", Exactly(std::ranges::max(check.labels)), Origin::kMeasured));
  if (check.agreement)
    result.Add(MakeEstimate("dbscan_agreement", Exactly(*check.agreement), Origin::kMeasured));
  result.Add(MakeEstimate("dbscan_radius", Exactly(check.radius),
                          origin(check.asked.radius.has_value()), "nm"));
  result.Add(MakeEstimate("dbscan_min_molecules", Exactly(check.fewest),
                          origin(check.asked.fewest.has_value())));
  std::vector<Column> columns = PlacesOf(members);
  columns.push_back(OfMembers("cluster", members, check.labels));
  result.Add("dbscan", Table(std::move(columns)));
}

}  // namespace

void PresentList(const Subject& subject, const ClusteringFindings& found, ResultBuilder& result) {
  if (!subject.study.of_molecules) return;
  const std::vector<Member> members = MembersOf(subject);
  if (subject.linking) {
    result.AddColumns("molecules",
                      ColumnsOfMolecules(subject.linking->sites.molecules.size(), members, found));
  }
  if (found.list) {
    const std::vector<Cluster>& clusters = found.list->clusters;
    result.Add(MakeEstimate("listed_clusters", Exactly(static_cast<double>(clusters.size())),
                            Origin::kMeasured));
    result.Add("membership", MembershipTable(members, found, found.list->membership));
    PresentMeasures(subject, clusters, result);
    result.Add("hulls", HullTable(clusters, subject.study.observed.slab != nullptr));
    if (found.list->clusters_overlap) {
      result.Flag(
          "clusters_overlap",
          "The clusters overlap too much to say which molecule is in which. Only the patches "
          "that stand out are listed, and these may be larger and fewer than the clusters.");
    }
  }
  if (found.dbscan) PresentDbscan(members, *found.dbscan, result);
}

}  // namespace unblink
