#include "analysis/clustering/cluster_presenter.h"

#include <algorithm>
#include <cstddef>
#include <vector>

#include "analysis/blinking/estimates.h"
#include "analysis/clustering/cluster_estimates.h"
#include "analysis/clustering/cluster_warnings.h"
#include "results/columns.h"

namespace unblink {
namespace {

CurveName NameOfCurve(FittedCurve::Kind kind) {
  using enum FittedCurve::Kind;
  switch (kind) {
    case kLocalizationPairs:
      return "localization_pairs";
    case kK:
      return "fitted_K";
    case kJ:
      return "fitted_J";
    case kG:
      return "fitted_G";
    case kA:
      return "fitted_A";
    case kMoleculePairs:
      break;
  }
  return "molecule_pairs";
}

struct Member : Point {
  double id = 0;
  std::size_t point = 0;  // In the pattern.
};

// The molecules on one site are one point of the pattern, and each has a row.
std::vector<Member> MembersOf(const Subject& subject) {
  const ObservedPattern& observed = subject.study.observed;
  std::vector<Member> members;
  if (!subject.blinking) {
    for (std::size_t i = 0; i < observed.kept.size(); ++i)
      members.push_back({observed.pattern.points[i], subject.study.ids[observed.kept[i]], i});
    return members;
  }
  const BlinkingFit& fit = subject.blinking->fit;
  for (std::size_t i = 0; i < fit.molecules.size(); ++i) {
    const std::size_t site = fit.sites.listed.site_of_molecule[i];
    const auto kept = std::ranges::lower_bound(observed.kept, site);
    if (kept == observed.kept.end() || *kept != site) continue;
    members.push_back({fit.molecules[i], static_cast<double>(i + 1),
                       static_cast<std::size_t>(kept - observed.kept.begin())});
  }
  return members;
}

Table MembershipTable(const Subject& subject, const Membership& membership) {
  const std::vector<Member> members = MembersOf(subject);
  const auto column = [&](const char* name, const auto& by_point) {
    return ColumnOver(name, members, [&](const Member& member) { return by_point[member.point]; });
  };
  return Table({ColumnOver("id", members, &Member::id), ColumnOver("x [nm]", members, &Point::x),
                ColumnOver("y [nm]", members, &Point::y), column("cluster", membership.clusters),
                column("unclustered_probability", membership.unclustered),
                column("confidence", membership.confidence)});
}

Table ClusterTable(const std::vector<Cluster>& clusters) {
  return Table({Ids(clusters),
                ColumnOver("x [nm]", clusters, [](const Cluster& c) { return c.centre.x; }),
                ColumnOver("y [nm]", clusters, [](const Cluster& c) { return c.centre.y; }),
                ColumnOver("size [nm]", clusters, &Cluster::size),
                ColumnOver("molecules", clusters, &Cluster::molecules),
                ColumnOver("confidence", clusters, &Cluster::confidence),
                ColumnOver("at_edge", clusters, &Cluster::is_at_edge)});
}

}  // namespace

void PresentClusters(const Subject& subject, const ClusterFinding& finding, ResultBuilder& result) {
  PresentClusterEstimates(subject.study, finding, result);
  if (subject.blinking) {
    const BlinkingFit& fit = subject.blinking->fit;
    result.Add(MakeEstimate("appearances",
                            LocalizationsPerMolecule(subject.blinking->selection.recording, fit),
                            fit.origins.rates));
  }
  if (finding.log_likelihood_ratio)
    result.Add(
        MakeEstimate("log_likelihood_ratio", finding.log_likelihood_ratio, Origin::kMeasured));
  for (const FittedCurve& curve : finding.curves)
    result.Add(MakeCurve(NameOfCurve(curve.kind),
                         CurveOverDistance(curve.radii, curve.estimate, curve.theory)));
  if (finding.assignment) {
    result.Add("membership", MembershipTable(subject, finding.assignment->membership));
    result.Add("clusters", ClusterTable(finding.assignment->clusters));
  }
  if (finding.fit) result.RecordFit("clusters", finding.fit->converged);
  PresentClusterWarnings(subject.study, finding, result);
}

}  // namespace unblink
