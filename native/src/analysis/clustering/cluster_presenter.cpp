#include "analysis/clustering/cluster_presenter.h"

#include <utility>
#include <vector>

#include "analysis/clustering/cluster_estimates.h"
#include "analysis/clustering/cluster_warnings.h"
#include "analysis/clustering/envelope_presenter.h"
#include "analysis/clustering/list_presenter.h"
#include "analysis/clustering/pooled_clusters.h"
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
    case kAxial:
      return "axial_pairs";
    case kMoleculePairs:
      break;
  }
  return "molecule_pairs";
}

Curve CurveOfFit(const FittedCurve& curve) {
  std::vector<Column> columns =
      CurveOverDistance(curve.radii, curve.estimate, curve.theory).columns();
  if (curve.deconvolved.size() > 0) columns.push_back(ColumnOf("deconvolved", curve.deconvolved));
  return MakeCurve(NameOfCurve(curve.kind), Table(std::move(columns)));
}

}  // namespace

void PresentClusters(const Subject& subject, const ClusteringFindings& found,
                     ResultBuilder& result) {
  const ClusterFinding& finding = found.clusters;
  PresentClusterEstimates(subject.study, finding, found.replaced, result);
  if (subject.linking) {
    Estimate appearances = result.estimate("localizations_per_molecule");
    const EstimateName kind = "appearances";
    appearances.name = kind->name;
    appearances.label = kind->label;
    result.Add(std::move(appearances));
  }
  if (finding.log_likelihood_ratio)
    result.Add(
        MakeEstimate("log_likelihood_ratio", finding.log_likelihood_ratio, Origin::kMeasured));
  for (const FittedCurve& curve : finding.curves) result.Add(CurveOfFit(curve));
  if (finding.test) PresentGoodnessOfFit(*finding.test, result);
  PresentList(subject, found, result);
  if (subject.study.of_molecules && !subject.linking) RecordPoints(subject.study, result);
  if (finding.fit) result.RecordFit("clusters", finding.fit->converged);
  PresentClusterWarnings(subject.study, found, result);
}

}  // namespace unblink
