#include "analysis/clustering/envelope_presenter.h"

#include <algorithm>
#include <cstddef>
#include <numbers>
#include <utility>

#include "analysis/summary/functions.h"
#include "results/columns.h"

namespace unblink {
namespace {

// K and L rise so steeply that their bands would not show, so what random points give is taken off.
Eigen::ArrayXd TrendOf(SummaryFunction function, const Eigen::ArrayXd& radii, int dimensions) {
  if (function == SummaryFunction::kK) return BallVolumes(radii, dimensions);
  if (function == SummaryFunction::kL) return radii;
  return Eigen::ArrayXd::Zero(radii.size());
}

void PresentEnvelopes(const EnvelopeFinding& finding, EstimateName p_value, ResultBuilder& result) {
  for (std::size_t i = 0; const SummaryFunction function : finding.settings.functions) {
    const EnvelopeBand& band = finding.test.bands[i++];
    const Eigen::ArrayXd trend = TrendOf(function, band.radii, finding.dimensions);
    Curve curve = CurveOfEnvelope(
        function, finding.null,
        Table({ColumnOf("r", band.radii), ColumnOf("estimate", band.observed - trend),
               ColumnOf("theory", band.mean - trend), ColumnOf("low", band.low - trend),
               ColumnOf("high", band.high - trend)}));
    if (finding.dimensions == 3) PutInSpace(curve);
    result.Add(std::move(curve));
  }
  const EnvelopeTest& test = finding.test;
  Estimate estimate = MakeEstimate(p_value, Exactly(test.p_value), Origin::kMeasured);
  if (finding.settings.order == CurveOrder::kRank) {
    estimate.label += ", with its p-interval";
    estimate.low = test.lowest_p_value;
    estimate.high = test.p_value;
  }
  result.Add(std::move(estimate));
  if (finding.has_many_ties) {
    result.Flag(
        "rank_ties",
        "With fewer than about 2000 simulations, the rank envelope has many ties and seldom "
        "rejects. Use more, or the envelope erl.");
  }
}

void PresentShareLimit(const RandomnessFinding& finding, ResultBuilder& result) {
  if (!finding.share_limit) return;
  result.Add(MakeEstimate("clustered_fraction_limit", Exactly(std::min(*finding.share_limit, 1.0)),
                          Origin::kMeasured));
}

}  // namespace

Curve CurveOfEnvelope(SummaryFunction function, NullHypothesis null, Table table) {
  Curve curve = CurveOfFunction(function, std::move(table));
  const bool of_model = null == NullHypothesis::kFittedModel;
  curve.name.insert(0, of_model ? "fit_" : "csr_");
  curve.group = of_model ? Group::kGoodnessOfFit : Group::kRandomness;
  curve.title += of_model ? " against the fitted model" : " against random molecules";
  if (null == NullHypothesis::kRandomOfLocalDensity) curve.title += " of the local density";
  if (function == SummaryFunction::kK) curve.y_label = "K(r) − πr² (nm²)";
  if (function == SummaryFunction::kL) curve.y_label = "L(r) − r (nm)";
  return curve;
}

void PresentAnswerOfTest(const RandomnessFinding& finding, ResultBuilder& result) {
  result.Add(MakeEstimate("p_value", Exactly(finding.p_value()), Origin::kMeasured));
  PresentShareLimit(finding, result);
}

void PresentRandomness(const RandomnessFinding& finding, ResultBuilder& result) {
  if (!finding.excess) {
    PresentEnvelopes(finding.envelopes, "p_value", result);
    PresentShareLimit(finding, result);
    return;
  }
  const ExcessTest& test = *finding.excess;
  const Eigen::ArrayXd ones = Eigen::ArrayXd::Ones(test.sizes.size());
  result.Add(MakeCurve("neighbour_excess",
                       Table({ColumnOf("r", test.sizes), ColumnOf("estimate", test.scores),
                              ColumnOf("theory", 0 * ones), ColumnOf("low", -test.critical * ones),
                              ColumnOf("high", test.critical * ones)})));
  PresentAnswerOfTest(finding, result);
  PresentEnvelopes(finding.envelopes, "envelope_p_value", result);
}

void PresentGoodnessOfFit(const EnvelopeFinding& finding, ResultBuilder& result) {
  PresentEnvelopes(finding, "fit_p_value", result);
}

}  // namespace unblink
