#include "analysis/clustering/cluster_presenter.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "analysis/clustering/cluster_estimates.h"
#include "analysis/clustering/cluster_warnings.h"
#include "analysis/clustering/envelope_presenter.h"
#include "analysis/clustering/list_presenter.h"
#include "analysis/clustering/pooled_clusters.h"
#include "base/text.h"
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

// Real errors in z are often far larger than stated, and only repeats show that.
void DoubtStatedDepthErrors(const Subject& subject, const ClusterFinding& finding,
                            ResultBuilder& result) {
  const bool are_measured = TryFindNamed(result.so_far().estimates, "precision_z") != nullptr;
  if (!subject.study.observed.slab || are_measured || !finding.fit ||
      !result.IsUsable("cluster_size_z") || result.Has(DiagnosticCode("height_within_error")))
    return;
  const PointModel& model = finding.fit->model;
  // A judgement: stated errors are seldom off by more than this factor.
  constexpr double kLargestScale = 2.5;
  constexpr double kHarmlessExcess = 1.15;
  const double if_round =
      std::sqrt(std::pow(model.SpreadZ(), 2) + std::pow(model.precision_z, 2) -
                std::min(std::pow(model.shape.Spread(), 2), std::pow(model.SpreadZ(), 2)));
  const double scale = if_round / model.precision_z;
  if (model.size_z < kHarmlessExcess * model.shape.size || scale > kLargestScale) return;
  result.Flag("height_within_error",
              Text("These rows have no repeats by which to check their error in z. Were it ",
                   Rounded(scale), " times what was taken, the clusters would be round."));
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
  DoubtStatedDepthErrors(subject, finding, result);
}

}  // namespace unblink
