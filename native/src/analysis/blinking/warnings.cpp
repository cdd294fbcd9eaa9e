#include "analysis/blinking/warnings.h"

#include <cmath>
#include <string>
#include <string_view>
#include <variant>

#include "analysis/common/selection_presenter.h"

namespace unblink {
namespace {

class Wording {
 public:
  Wording(const Selection& selection, const BlinkingFit& fit, const Clock& clock,
          ResultBuilder& result)
      : selection_(selection), fit_(fit), clock_(clock), result_(result) {}

  void operator()(ClosePairsMisfit /*found*/) const {
    result_.Flag(
        "close_pairs_misfit",
        "The fitted blinking does not follow the data (see the curve close_pairs). Drift, moving "
        "molecules, a mixture of fluorophores or bright debris can cause this. Do not rely on the "
        "rates and counts.");
  }

  void operator()(ResidualBlinking found) const {
    result_.Flag(
        "residual_blinking",
        Text("Molecules that appear close in time are neighbours ",
             found.is_excess ? "more" : "less",
             " often than chance allows (see the curve residual_blinking). ",
             found.is_excess ? "Some may still be counted twice, which looks like clustering."
                             : "Some neighbours may have been merged, which hides clustering."));
  }

  void operator()(ErrorTooSmall /*found*/) const {
    if (result_.Has("rounded_positions")) return;  // That explains it.
    result_.Flag("error_too_small",
                 Text("The localization error comes out as ", Rounded(fit_.precision),
                      " nm, which is too good to be true. If the table is in pixels or "
                      "micrometres, give position_unit."));
  }

  void operator()(SpotsJump /*found*/) const {
    result_.Flag(
        "spots_jump",
        Text("Spots jump by ", Rounded(fit_.precision), " nm between frames",
             selection_.has_uncertainty ? Text(", ", Scale(), " times their stated uncertainty")
                                        : "",
             ". The molecules may be moving, as in a live cell, and the model assumes that they "
             "stay "
             "put. If the sample is fixed, check the camera settings and the units."));
  }

  void operator()(UncertaintyOverstated /*found*/) const {
    result_.Flag("uncertainty_overstated", Text("Spots scatter only ", Scale(),
                                                " times as much as their stated uncertainty. Check "
                                                "that this column is the localization "
                                                "error, not the width of the spot, and its unit."));
  }

  void operator()(LongLifetime found) const {
    result_.Flag(
        "long_lifetime",
        Text(
            "Molecules keep blinking for much of the recording: one in ten is still alive after ",
            Duration(found.lifetime), ", and half of all rows fall within ",
            Duration(selection_.recording.MiddleHalf()),
            ". That is usual for dSTORM dyes and DNA-PAINT. The quick fit then cannot tell a "
            "returning molecule from a neighbour, so counts and rates may be far off, beyond their "
            "intervals. Turn quick off."));
  }

  void operator()(CrowdedFrames found) const {
    result_.Flag(
        "crowded_frames",
        Text("The frames are crowded: ", Percent(found.share),
             " of the localizations have another within ", Rounded(found.radius),
             " nm in the same frame. Counts and rates may be far off. Use weaker activation."));
  }

  void operator()(KineticsLimit limit) const {
    const auto flag = [&](DiagnosticCode code, std::string_view what) {
      result_.Flag(code, Text("The fit ended at a limit: ", what));
    };
    switch (limit) {
      case KineticsLimit::kMostFramesMissed:
        flag("most_frames_missed",
             "most lit frames seem to be missed. Lower the detection threshold or filter less.");
        break;
      case KineticsLimit::kNoBleaching:
        flag(
            "no_bleaching",
            "hardly any molecule bleaches, so the bleach rate, the lifetimes and the localizations "
            "per molecule cannot be measured. Record for longer.");
        break;
      case KineticsLimit::kLabelLasts:
        result_.Flag("strands_last",
                     "Hardly any spot dies out during the recording, as is usual for DNA-PAINT. So "
                     "the bleach rate and the lifetimes are not given.");
        break;
      case KineticsLimit::kSlowReturn:
        flag("slow_return",
             "some molecules stay dark about as long as the recording lasts, so the rate of "
             "returning and the long lifetimes are rough. Record for longer.");
        break;
      case KineticsLimit::kFastBlinking:
        flag("fast_blinking",
             "part of the blinking is faster than the camera. Do not rely on the rates of going "
             "dark "
             "and returning; the molecule count is less affected. A higher frame rate would help.");
        break;
      case KineticsLimit::kRareDarkState:
        flag("rare_dark_state",
             "a dark state is hardly ever entered, so its rates and the long lifetimes mean "
             "little.");
        break;
    }
  }

  void operator()(KineticsNotConverged /*found*/) const {
    result_.Flag(
        "kinetics_not_converged",
        "The fit of the blinking did not converge: its figures were still moving when it ended, so "
        "they may be off by more than their intervals. Compare runs with another seed.");
  }

  void operator()(FewMolecules /*found*/) const {
    result_.Flag(
        "few_molecules",
        Text("There are only about ", std::round(fit_.kinetics.molecules.value),
             " molecules, so the rates are rough and rare long dark times may be overlooked. Use a "
             "larger region if you can."));
  }

  void operator()(LoneLocalizations /*found*/) const {
    result_.Flag(
        "lone_localizations",
        "Most localizations stand alone, and a molecule seen once looks just like background. The "
        "split between them rests on the model. Give a background_window to measure it.");
  }

  void operator()(CrowdedMolecules found) const {
    result_.Flag(
        "crowded_molecules",
        Text("Molecules are crowded in place and time: only about ", Percent(found.mean_confidence),
             " are expected to hold exactly the right localizations. Counts are more reliable than "
             "single molecules, so check the confidence column. Weaker activation would help."));
  }

  void operator()(const BrightSpot& found) const {
    result_.Flag(
        "bright_spot",
        Text("The spot at ", PlaceText(found.place), " was localized ", found.localizations,
             " times, far more than one molecule would be. If it is a bead or debris, choose a "
             "window without it."));
  }

 private:
  double Scale() const { return Rounded(fit_.kinetics.precision_scale.value); }
  std::string Duration(double frames) const {
    return Text(Rounded(clock_.Time(frames)), " ", clock_.time_unit());
  }

  const Selection& selection_;
  const BlinkingFit& fit_;
  const Clock& clock_;
  ResultBuilder& result_;
};

}  // namespace

void PresentBlinkingWarnings(const Selection& selection, const BlinkingFit& fit,
                             const std::vector<BlinkingDiagnostic>& diagnostics, const Clock& clock,
                             ResultBuilder& result) {
  if (!selection.has_uncertainty && !fit.known.precision_scale) {
    result.Flag(
        "no_uncertainty",
        Text(
            "The table has no uncertainty column. A localization error of ", Rounded(fit.precision),
            " nm was estimated from spots seen in consecutive frames, and is used for every row."));
  }
  if (const auto& shares = fit.background_disagreement) {
    result.Flag(
        "background_differs",
        Text("By the background region, ", Percent(shares->in_region),
             " of the localizations would be background, and by the blinking ",
             Percent(shares->fitted), " are. ",
             shares->fitted > shares->in_region
                 ? "A cell often has more than the glass beside it, so the region was not used."
                 : "The region may hold dirt that blinks, or a part of a cell. Such dirt is "
                   "counted among the molecules."));
  }
  const Wording wording(selection, fit, clock, result);
  for (const BlinkingDiagnostic& diagnostic : diagnostics) std::visit(wording, diagnostic);
}

}  // namespace unblink
