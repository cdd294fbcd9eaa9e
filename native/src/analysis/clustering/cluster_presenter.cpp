#include "analysis/clustering/cluster_presenter.h"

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

Table MembershipTable(const PatternStudy& study, const Membership& membership) {
  const std::vector<Point>& points = study.observed.pattern.points;
  return Table({ColumnOver("id", study.observed.kept, [&](std::size_t i) { return study.ids[i]; }),
                ColumnOver("x [nm]", points, &Point::x), ColumnOver("y [nm]", points, &Point::y),
                ColumnOver("cluster", membership.clusters),
                ColumnOver("unclustered_probability", membership.unclustered),
                ColumnOver("confidence", membership.confidence)});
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
    result.Add(
        MakeEstimate("appearances", LocalizationsPerMolecule(fit.kinetics), fit.origins.rates));
  }
  if (finding.log_likelihood_ratio)
    result.Add(
        MakeEstimate("log_likelihood_ratio", finding.log_likelihood_ratio, Origin::kMeasured));
  for (const FittedCurve& curve : finding.curves)
    result.Add(MakeCurve(NameOfCurve(curve.kind),
                         CurveOverDistance(curve.radii, curve.estimate, curve.theory)));
  if (finding.assignment) {
    result.Add("membership", MembershipTable(subject.study, finding.assignment->membership));
    result.Add("clusters", ClusterTable(finding.assignment->clusters));
  }
  if (finding.fit) result.RecordFit("clusters", finding.fit->converged);
  PresentClusterWarnings(subject.study, finding, result);
}

}  // namespace unblink
