#include "analysis/blinking/linking_methods.h"

#include <cmath>
#include <string_view>

#include "analysis/blinking/settings.h"

namespace unblink {
namespace {

std::string_view HowObtained(Origin origin) {
  switch (origin) {
    case Origin::kGiven:
      return "fixed at given values";
    case Origin::kPooled:
      return "estimated from several tables together and then held fixed";
    default:
      return "estimated from the data";
  }
}

std::string LabelMethods(const BlinkingFit& fit) {
  std::string text =
      Text("The label was ", fit.is_label_chosen ? "judged from the data to be " : "taken to be ",
           InWords(fit.label.kind), ". ");
  if (fit.known.rates && !fit.control) return text;
  text += Text(
      "Its blinking was modelled as a renewal process with a mixture of exponential dark times",
      fit.label.traces.frailty > 0 ? ", a chance to bleach that varies between molecules" : "",
      fit.label.traces.laser.IsConstant() ? "" : ", returns that follow the laser's power",
      fit.label.kind == LabelKind::kPaint ? ", and sticking of imager strands" : "", ". ");
  if (!fit.control) return text;
  return Text(
      text, "It was learnt from a control of ", std::round(fit.control->Molecules()),
      " single molecules, and the shares of oligomers were fitted to the numbers of bursts on "
      "each spot. ");
}

}  // namespace

std::string BackgroundMethods(Origin origin, double fraction) {
  if (origin == Origin::kFitted) return "";
  return Text("The share of background was ",
              origin == Origin::kMeasured ? "estimated with the help of a separate region, as "
                                          : "fixed at ",
              Percent(fraction), ". ");
}

std::string LinkingMethods(const BlinkingFindings& blinking) {
  const BlinkingFit& fit = blinking.fit;
  const Fluorophore& fluorophore = fit.kinetics.fluorophore;
  const bool is_miss_given = fit.origins.miss_probability == Origin::kGiven;
  const bool has_misses = !is_miss_given || fluorophore.miss_probability > 0;
  if (blinking.selection.recording.is_unmerged) {
    return Text(LabelMethods(fit),
                "The table was already merged. Each row was taken for a burst, and bursts were "
                "assigned to molecules or to background by likelihood. ",
                BackgroundMethods(fit.origins.noise_fraction, fit.kinetics.noise_fraction.value));
  }
  std::string text =
      Text(LabelMethods(fit), blinking.selection.recording.localizations.size(),
           " localizations were assigned to molecules or to background by likelihood. Blinking was "
           "summarised after Jensen, Williamson and Hahn (2022), with ",
           Counted(fluorophore.dark_states.size(), "dark state"),
           has_misses ? " and missed frames" : "", ". The rates were ",
           fit.control ? "those of the control" : HowObtained(fit.origins.rates), ". ");
  if (blinking.selection.screening.depths.errors == DepthScreening::Errors::kMeasured)
    text += "Linking used z, with its error measured between consecutive frames. ";
  if (is_miss_given && has_misses && !fit.control)
    text += Text("The chance to miss a lit frame was fixed at ",
                 Rounded(fluorophore.miss_probability), ". ");
  if (fit.origins.precision_scale == Origin::kGiven) {
    text +=
        Text("The localization error was fixed at ", Rounded(fit.kinetics.precision_scale.value, 3),
             blinking.selection.has_uncertainty ? " times the stated uncertainty. " : " nm. ");
  }
  return text + BackgroundMethods(fit.origins.noise_fraction, fit.kinetics.noise_fraction.value);
}

}  // namespace unblink
