#include "analysis/blinking/label_presenter.h"

#include <cmath>
#include <vector>

#include "analysis/blinking/settings.h"
#include "base/text.h"
#include "stages/label/calibration.h"
#include "stages/label/trace_summary.h"

namespace unblink {
namespace {

// A judgement: fewer molecules on shared spots are not worth a user's attention.
constexpr double kFewestToMention = 1.03;

// So many are, even if they cannot be told from the tightest of clusters.
constexpr double kFewestToMentionIfUnsure = 1.5;

bool HasSharedSpots(const SiteCount& sites) {
  return (sites.is_shared && sites.molecules_per_site.value >= kFewestToMention) ||
         sites.if_all_joined >= kFewestToMentionIfUnsure;
}

std::string Visits(const LabelEvidence& evidence, const Clock& clock) {
  return Text("a spot lights up about ", Rounded(evidence.visits),
              " times with dark times of over ", Rounded(clock.Time(evidence.long_dark)), " ",
              clock.time_unit(), " between");
}

std::string WhyChosen(const LabelEvidence& evidence, const Clock& clock) {
  if (evidence.likeliest == LabelKind::kPalm) return "few spots light up again after a long time";
  // With fewer than two visits, the choice did not rest on them.
  if (evidence.visits < 2)
    return "the same places stay busy to the end, and are localized more precisely than proteins "
           "are";
  return Text(Visits(evidence, clock), evidence.likeliest == LabelKind::kPaint
                                           ? ", and most spots last to the end"
                                           : ", and most spots die out before the end");
}

void PresentChoice(const BlinkingFit& fit, const Clock& clock, ResultBuilder& result) {
  // Judgements: sticking is seldom as common as true binding, and a strand outlasts ten imagers.
  constexpr double kMostSticking = 0.5;
  constexpr double kMostLoss = 0.1;
  if (fit.label.kind == LabelKind::kPaint && (fit.kinetics.noise_fraction.value > kMostSticking ||
                                              fit.label.traces.bleach_chance > kMostLoss)) {
    result.Flag(
        "label_mismatch",
        "The label is taken to be DNA-PAINT, but most spots light up only a few times. Brief "
        "ones then count as sticking, so the molecules are undercounted. If it is a PALM "
        "protein or a dye, set label to palm or dstorm.");
  }
  if (!fit.evidence) return;
  const LabelEvidence& evidence = *fit.evidence;
  if (!fit.is_label_chosen) {
    if (evidence.likeliest == LabelKind::kPalm) return;
    result.Flag("label_mismatch",
                Text("The label is given as PALM, but looks like ", InWords(evidence.likeliest),
                     ": ", WhyChosen(evidence, clock),
                     ". If so, the molecules are overcounted. Set label to auto, unless they are "
                     "oligomers of a PALM protein."));
  } else if (evidence.is_unclear && !fit.known.are_monomers) {
    result.Flag(
        "label_unclear",
        Text("The kind of label cannot be told from the table: ", Visits(evidence, clock),
             ". A dSTORM dye does that, and so do oligomers of a PALM protein. It was taken "
             "to be PALM, which overcounts a dye. Set label to palm, dstorm or paint."));
  } else if (evidence.likeliest != LabelKind::kPalm) {
    result.Flag("label_chosen",
                Text(Trim(LabelSentence(fit, clock)),
                     fit.known.are_monomers
                         ? ""
                         : " So all that lies on one spot counts as one molecule. For oligomers of "
                           "a PALM protein, set label to palm."));
  }
}

void PresentDifferences(const ControlDifferences& differences, ResultBuilder& result) {
  const auto flag = [&](const std::optional<double>& ratio, const char* what, const char* cause) {
    if (!ratio) return;
    result.Flag("control_differs", Text("The control does not seem to match the table, whose ",
                                        what, " ", Rounded(*ratio), " times the control's. ", cause,
                                        " Do not rely on the counts or the shares of oligomers."));
  };
  flag(differences.blink_length, "blinks have a length of",
       "It may be at another frame rate or laser power, or of another label.");
  flag(differences.precision, "localization error is", "It may be of another label.");
  flag(differences.frames, "number of frames is",
       "A spot's bursts add up over the recording, so both must be equally long.");
  flag(differences.bursts, "spots have a number of bursts that is",
       "It may be of another label, or hold oligomers itself.");
}

void PresentSites(const BlinkingFit& fit, ResultBuilder& result) {
  const SiteCount& count = fit.sites;
  result.Add(MakeEstimate("sites", count.sites, Origin::kFitted));
  result.Add(MakeEstimate("molecules_per_site", count.molecules_per_site, Origin::kFitted));
  if (const std::optional<Oligomers>& oligomers = count.oligomers) {
    result.Add(MakeEstimate("monomer_fraction", oligomers->monomers, Origin::kFitted));
    result.Add(MakeEstimate("dimer_fraction", oligomers->dimers, Origin::kFitted));
    result.Add(MakeEstimate("oligomer_fraction", oligomers->larger, Origin::kFitted));
    if (oligomers->are_unresolved) {
      result.Flag("oligomers_unresolved",
                  Text("The shares of oligomers are only limits. Many molecules have a neighbour "
                       "so close that, with a localization error of ",
                       Rounded(fit.precision),
                       " nm, the two may or may not lie on one spot. They were counted as "
                       "monomers. A brighter label or a sparser sample would tell."));
    }
  } else if (HasSharedSpots(count) && !fit.known.are_monomers) {
    result.Flag("shared_spots", std::string(Trim(SiteSentence(fit))));
  }
}

void PresentTraces(const Recording& recording, const BlinkingFit& fit, const Clock& clock,
                   ResultBuilder& result) {
  const TraceMeans means = MeansOfTraces(recording, fit);
  const bool is_fitted = !fit.known.rates;
  // With a control, a chain of a dye's blinks may hold several molecules.
  if (!fit.control)
    result.Add(MakeEstimate("blinks_per_molecule", means.blinks, Origin::kMeasured));
  if (fit.label.kind == LabelKind::kPaint) {
    result.Add(MakeEstimate("binding_time", means.burst_length * clock.Time(1), Origin::kMeasured,
                            clock.time_unit()));
    if (means.dark_time) {
      result.Add(MakeEstimate("dark_time", *means.dark_time * clock.Time(1), Origin::kMeasured,
                              clock.time_unit()));
    }
  } else if (is_fitted || fit.control) {
    result.Add(MakeEstimate("bleach_variation", fit.bleach_variation, fit.origins.rates));
  }
  result.Add(MakeEstimate("shared_error", fit.shared_error,
                          fit.control ? Origin::kGiven : Origin::kFitted, "nm"));
}

}  // namespace

void PresentControlQuality(const Control& control, ResultBuilder& result) {
  if (control.Molecules() < kEnoughInControl) {
    result.Flag("control_small",
                Text("The control is small: it has about ", std::round(control.Molecules()),
                     " molecules, so rare long dark times are missing from it and shares of "
                     "oligomers are rough. About ",
                     kEnoughInControl, " or more are better."));
  }
  if (control.crowding > kHarmlessCrowding) {
    result.Flag("control_dense",
                Text("The control is dense: a molecule has about ", Rounded(control.crowding),
                     " neighbours within the reach of its localizations. Their blinks pass for its "
                     "own, which hides oligomers. Dilute it until that is under ",
                     kHarmlessCrowding, "."));
  }
}

void PresentLabel(const Recording& recording, const BlinkingFit& fit, const Clock& clock,
                  ResultBuilder& result) {
  PresentSites(fit, result);
  PresentTraces(recording, fit, clock, result);
  PresentChoice(fit, clock, result);
  if (!fit.control) return;
  PresentControlQuality(*fit.control, result);
  PresentDifferences(CompareWithControl(recording, fit, *fit.control), result);
}

std::string LabelSentence(const BlinkingFit& fit, const Clock& clock) {
  if (!fit.is_label_chosen || !fit.evidence) return "";
  if (fit.evidence->is_unclear)
    return " The kind of label cannot be told, and was taken to be PALM.";
  return Text(" The label was taken to be ", InWords(fit.label.kind), ", as ",
              WhyChosen(*fit.evidence, clock), ".");
}

std::string SiteSentence(const BlinkingFit& fit) {
  const SiteCount& count = fit.sites;
  if (const std::optional<Oligomers>& oligomers = count.oligomers) {
    const auto whole = [](double share) { return std::round(100 * share); };
    const Interval& alone = oligomers->monomers;
    if (oligomers->are_unresolved) {
      return Text(" By the control, between ", whole(alone.low), " and ", whole(alone.high),
                  "% of the molecules are alone on their spot. The positions are too imprecise to "
                  "say more.");
    }
    return Text(" By the control, ", whole(alone.value), "% (", whole(alone.low), " to ",
                whole(alone.high), "%) of the molecules are alone on their spot, ",
                whole(oligomers->dimers.value), "% are in dimers and ",
                whole(oligomers->larger.value), "% in larger groups.");
  }
  if (!fit.is_linked || fit.known.are_monomers) return "";
  if (HasSharedSpots(count)) {
    return Text(
        " Some spots hold what seem to be several molecules, ",
        count.is_shared ? Text(Rounded(count.molecules_per_site.value, 3))
                        : Text("perhaps ", Rounded(count.if_all_joined)),
        " on average. They may be returns of one molecule or oligomers, and a control tells "
        "which. They are no evidence of clustering, and a cluster's count takes each spot "
        "once.");
  }
  if (!ReturnsThroughout(fit.label.kind)) return "";
  return " Repeats on one spot count as one molecule. They may be returns or oligomers, and a "
         "control tells which.";
}

}  // namespace unblink
