#include "stages/label/calibration.h"

#include <cmath>
#include <numbers>

#include "base/text.h"
#include "stages/label/trace_summary.h"

namespace unblink {
namespace {

// Judgements of the factor by which two recordings of one label may differ.
constexpr double kBlinkLengthTolerance = 1.25;
constexpr double kPrecisionTolerance = 1.6;
constexpr double kFramesTolerance = 1.25;
constexpr double kBurstTolerance = 1.25;
constexpr double kLeastEvidence = 3;  // In standard errors.

std::optional<double> IfBeyond(double ratio, double tolerance, double log_error = 0) {
  const double allowed = std::max(std::log(tolerance), kLeastEvidence * log_error);
  return std::abs(std::log(ratio)) > allowed ? std::optional(ratio) : std::nullopt;
}

}  // namespace

Control MakeControl(const Quantities& table, const Recording& recording, const BlinkingFit& fit,
                    std::optional<double> frame_rate) {
  // Two localizations of one molecule differ by a Gaussian with this variance along each axis.
  const double variance = 2 * fit.precision * fit.precision;
  const Control control{
      fit.label,
      fit.kinetics.fluorophore,
      frame_rate,
      recording.frames(),
      fit.precision,
      2 * std::numbers::pi * variance * fit.sites.excess.OtherDensity(0, variance),
      CountBursts(fit.sites.draws)};
  if (control.Molecules() < kFewestInControl) {
    table.Fail(Text("the control is too small: it has about ", std::round(control.Molecules()),
                    " molecules, and at least ", kFewestInControl, " are needed. About ",
                    kEnoughInControl, " or more are better"));
  }
  if (control.crowding > kMostCrowding) {
    table.Fail(Text("the control is too dense or is clustered: a molecule has about ",
                    Rounded(control.crowding),
                    " neighbours within the reach of its localizations, so that its blinks cannot "
                    "be told from theirs. Dilute it until that is under ",
                    kHarmlessCrowding));
  }
  return control;
}

ControlDifferences CompareWithControl(const Recording& recording, const BlinkingFit& fit,
                                      const Control& control) {
  ControlDifferences differences;
  // An error in pixels of unknown size, or one that was given, says nothing of the label.
  if (!fit.known.precision_scale)
    differences.precision = IfBeyond(fit.precision / control.precision, kPrecisionTolerance);
  // A protein is over long before the recording is, whereas a dye's bursts add up until its end.
  if (ReturnsThroughout(fit.label.kind))
    differences.frames = IfBeyond(recording.frames() / control.frames, kFramesTolerance);

  const TraceSet observed = ObservedTraces(recording, fit);
  double runs = 0;
  for (const Trace& trace : observed.traces) runs += static_cast<double>(trace.size());
  if (runs == 0) return differences;
  const double chance = std::sqrt(1 / runs + 1 / control.Molecules());
  differences.blink_length =
      IfBeyond(observed.localizations / runs / control.label.traces.MeanRunLength(),
               kBlinkLengthTolerance, chance);
  const double bursts = MeanBursts(CountBursts(fit.sites.draws)) / MeanBursts(control.burst_counts);
  if (bursts < 1) differences.bursts = IfBeyond(bursts, kBurstTolerance, chance);
  return differences;
}

}  // namespace unblink
