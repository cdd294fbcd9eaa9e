#include "analysis/common/drift_presenter.h"

#include <cmath>
#include <numbers>
#include <optional>
#include <utility>
#include <vector>

#include "base/text.h"
#include "results/columns.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;
using enum DriftOutcome::Kind;

constexpr const char* kRemedy =
    "It would show in a bead, in structures, or in molecules that return after a long time.";

void PresentCurves(const DriftFit& fit, ResultBuilder& result) {
  const Column frames = ColumnOver("frame", fit.knots.frames());
  std::vector<Column> all = {frames,
                             ColumnOver("estimate", ArrayXd(fit.lateral.path.rowwise().norm()))};
  std::vector<Curve> by_axis;
  const auto add = [&](CurveName name, const char* column, const AxesDrift& drift,
                       Eigen::Index axis) {
    const ArrayXd offsets = drift.path.col(axis);
    const ArrayXd margin = kZ95 * drift.covariance.diagonal().array().max(0.0).sqrt();
    all.push_back(ColumnOver(column, offsets));
    by_axis.push_back(MakeCurve(name, Table({frames, ColumnOver("estimate", offsets),
                                             ColumnOver("low", ArrayXd(offsets - margin)),
                                             ColumnOver("high", ArrayXd(offsets + margin))})));
  };
  add("drift_x", "x", fit.lateral, 0);
  add("drift_y", "y", fit.lateral, 1);
  if (fit.axial) add("drift_z", "z", *fit.axial, 0);
  result.Add(MakeCurve("drift", Table(std::move(all))));
  for (Curve& curve : by_axis) result.Add(std::move(curve));
}

void PresentAxes(EstimateName distance, EstimateName error, const DriftOutcome& outcome,
                 const AxesDrift& drift, ResultBuilder& result) {
  result.Add(MakeEstimate(distance,
                          outcome.kind == kUnknown ? std::nullopt : std::optional(outcome.distance),
                          Origin::kFitted, "nm"));
  result.Add(MakeEstimate(error, Exactly(drift.error), Origin::kFitted, "nm"));
}

std::string Unknown(const DriftOutcome& outcome, std::string_view drift, std::string_view left) {
  return Text("The table cannot tell ", drift, ": a steady one of about ",
              Rounded(outcome.distance.high, 1), " nm cannot be ruled out. So ", left,
              " left alone.");
}

std::string LateralVerdict(const DriftCorrection& correction) {
  const DriftOutcome& outcome = correction.lateral;
  if (outcome.kind == kUnknown)
    return Text(Unknown(outcome, "the drift", "x and y were"), " ", kRemedy);
  if (outcome.kind == kNone) {
    return Text("The sample moves by less than ", std::ceil(outcome.distance.high),
                " nm, so x and y were left alone.");
  }
  const std::vector<double>& jumps = correction.fit.knots.jumps();
  return Text("The sample drifts by ", Rounded(outcome.distance.value), " nm",
              jumps.empty()
                  ? ""
                  : Text(", and jumps at about ", jumps.size() == 1 ? "frame " : "frames ",
                         Joined(jumps, ", ", [](double frame) { return Text(frame); })),
              ". That was taken out to within about ", Rounded(correction.fit.lateral.error),
              " nm, by ", correction.beads > 0 ? Counted(correction.beads, "bead") + " and " : "",
              "the sample's own molecules. Positions and regions are those of the sample at its "
              "mean place.");
}

}  // namespace

void PresentDrift(const DriftCorrection& correction, ResultBuilder& result) {
  const DriftFit& fit = correction.fit;
  PresentAxes("drift_distance", "drift_error", correction.lateral, fit.lateral, result);
  if (fit.axial && correction.axial)
    PresentAxes("drift_distance_z", "drift_error_z", *correction.axial, *fit.axial, result);
  PresentCurves(fit, result);
  result.RecordFit("drift", fit.converged || correction.lateral.kind != kCorrected);
  if (correction.lateral.kind == kUnknown) result.Flag("drift_unknown", LateralVerdict(correction));
  if (correction.lateral.kind != kCorrected) return;
  if (!fit.converged) {
    result.Flag("drift_rough",
                "The fit of the drift did not converge, so more of it may be left than its error "
                "says. Look at the curve drift.");
  } else if (fit.lateral.error > std::numbers::sqrt2 * correction.precision) {
    result.Flag("drift_rough",
                Text("About ", Rounded(fit.lateral.error),
                     " nm of drift may be left, which is more than the localization error. It "
                     "makes clusters look larger. A bead in the field would lessen it."));
  }
}

std::string DriftVerdict(const DriftCorrection& correction) {
  std::string text = LateralVerdict(correction);
  if (!correction.axial || !correction.fit.axial) return text;
  const DriftOutcome& axial = *correction.axial;
  if (axial.kind == kUnknown) return Text(text, " ", Unknown(axial, "the drift along z", "z was"));
  if (axial.kind == kNone) {
    return Text(text, " Along z it moves by less than ", std::ceil(axial.distance.high),
                " nm, so z was left alone.");
  }
  return Text(text, " Along z it drifts by ", Rounded(axial.distance.value),
              " nm, which was taken out to within about ", Rounded(correction.fit.axial->error),
              " nm.");
}

std::string DriftMethods(const DriftCorrection& correction) {
  if (correction.lateral.kind != kCorrected) return "";
  return Text("Before all else, a drift of ", Rounded(correction.lateral.distance.value),
              " nm was estimated from the likelihood of each burst's position given the earlier "
              "ones, under a Gaussian process prior, and removed with an error of about ",
              Rounded(correction.fit.lateral.error), " nm.");
}

}  // namespace unblink
