#include "analysis/colours/colour_prose.h"

#include <cmath>

#include "results/in_words.h"
#include "stages/randomness_test.h"
#include "unblink/base/version.h"

namespace unblink {
namespace {

using colours::Both;
using colours::ColourFinding;

std::string AnswerOnColours(const Both<StudiedColour>& studied, const ColourFinding& finding) {
  const std::string both = Text(studied[0].source.InWords(), " and ", studied[1].source.InWords());
  const std::string p = Text(" (p = ", Rounded(finding.p_value), ").");
  if (!finding.go_together && !finding.keep_apart) {
    return Text("The test finds no sign that ", both, " go together or keep apart, within ",
                LengthInWords(finding.cross.k.radii.maxCoeff()), p);
  }
  // With few shifts, the p-value cannot be any lower.
  const double lowest = (finding.registration.search ? 2.0 : 1.0) / (finding.simulations + 1);
  const bool is_strong = finding.p_value <= std::max(kStrongEvidence, lowest * (1 + 1e-9));
  const std::string lead =
      is_strong ? Text("T", both.substr(1)) : "There is weak evidence that " + both;
  const std::string apart =
      Text(" keep apart, most clearly within ", LengthInWords(finding.cross.apart_at.value_or(0)));
  if (!finding.go_together) return Text(lead, apart, p);
  return Text(lead, " go together", p, finding.keep_apart ? Text(" They also", apart, ".") : "");
}

std::string StrengthSentence(double radius, ResultBuilder& result) {
  if (!result.IsUsable("colocalization_strength")) return "";
  Estimate times = result.estimate("colocalization_strength");
  for (std::optional<double>* part : {&times.value, &times.low, &times.high}) {
    if (*part) **part += 1;
  }
  return Text(" Within ", LengthInWords(radius), ", a molecule has ", Stated(times),
              " times as many of the other colour as chance gives.");
}

std::string PairSentences(const Both<StudiedColour>& studied, const ColourFinding& finding,
                          ResultBuilder& result) {
  if (!result.IsUsable("paired_fraction")) return "";
  const Estimate& share = result.estimate("paired_fraction");
  if (!finding.pairs.distance) {
    const double most = share.high.value_or(1);
    constexpr double kLooseLimit = 0.5;
    constexpr double kNoLimit = 0.9;
    if (finding.go_together && most > kLooseLimit)
      return " Whether they form bound pairs or small shared clusters cannot be told.";
    if (most > kNoLimit) return " The molecules are too few or too dense to show bound pairs.";
    return Text(" No bound pairs show, though up to ", Percent(std::ceil(100 * most) / 100),
                " of the first colour could be paired.");
  }
  std::string text = Text(" Of the first colour, ", Stated(share), " is paired with the other");
  if (result.IsUsable("pair_distance")) {
    const Interval& distance = *finding.pairs.distance;
    text += distance.low > 0 ? Text(", at a distance of ", Stated(result.estimate("pair_distance")))
                             : Text(", at most ", LengthInWords(distance.high), " away");
  }
  text += Text(". Of the partner, ", Stated(result.estimate("partner_paired_fraction")), " is.");
  const bool is_corrected =
      studied[0].source.detection_efficiency < 1 || studied[1].source.detection_efficiency < 1;
  return text +
         (is_corrected
              ? " That allows for the detection efficiency."
              : " Proteins with no working label are not seen, so the true shares may be higher.");
}

std::string SharingSentences(const Both<StudiedColour>& studied, const ColourFinding& finding,
                             const ResultBuilder& result) {
  const auto& estimates = result.so_far().estimates;
  std::string text;
  for (std::size_t colour = 0; colour < 2; ++colour) {
    const Estimate* share = TryFindNamed(
        estimates, colour == 0 ? "shared_cluster_fraction" : "partner_shared_cluster_fraction");
    if (share == nullptr) continue;
    const std::string& role = studied[colour].source.role;
    if (share->low.value_or(1) > 0) {
      text +=
          Text(" Of the ", role, "'s clusters, ", Stated(*share), " hold the other colour too.");
    } else if (share->high < 1) {
      text += Text(" The ", role, " forms clusters, of which at most ",
                   Percent(std::ceil(100 * share->high.value_or(1)) / 100), " are shared",
                   finding.registration.error ? "." : ", if the channels are in register.");
    } else {
      text += Text(" The ", role, " forms clusters, too few to tell whether they are shared.");
    }
  }
  if (TryFindNamed(estimates, "partners_per_shared_cluster") == nullptr) return text;
  return Text(text, " A shared cluster has ",
              Stated(result.estimate("molecules_per_shared_cluster")),
              " molecules of the first colour and ",
              Stated(result.estimate("partners_per_shared_cluster")), " of the partner.");
}

std::string OffsetSentence(ResultBuilder& result) {
  if (!result.IsUsable("channel_offset")) return "";
  const Estimate& offset = result.estimate("channel_offset");
  if (offset.low == 0)
    return Text(" The channels are in register to within ", LengthInWords(offset.high.value_or(0)),
                ".");
  return Text(" The channels were ", Stated(offset), " out of register, which was corrected.");
}

std::string MethodsOfColour(const StudiedColour& colour) {
  const Subject& subject = colour.subject;
  const char* unlinked = subject.study.of_molecules ? "Each row was taken for one molecule."
                                                    : "Frame numbers were not used.";
  return Text(" For ", colour.source.InWords(), ": ",
              Trim(Text(colour.alone.methods,
                        subject.linking ? subject.linking->methods : Text(" ", unlinked))));
}

std::string RegistrationMethods(const colours::RowFinding& rows, const ColourFinding& finding) {
  const colours::Registration& registration = finding.registration;
  std::string text;
  if (const std::size_t copies =
          rows.bleed_through.in_first.size() + rows.bleed_through.in_partner.size()) {
    text += Text(
        " Bleed-through was found from localizations in the same frames of both channels, and ",
        copies, " were removed before linking.");
  }
  if (rows.beads) {
    text += Text(" The channels were registered by ",
                 rows.beads->map.is_affine() ? "an affine map" : "a shift", " fitted to ",
                 Counted(rows.beads->beads, "bead"), ".");
  }
  if (!registration.search) return text;
  return Text(text, " Shifts between the channels of up to ", Rounded(registration.searched),
              " nm were searched for an excess of close pairs",
              registration.is_from_molecules
                  ? Text(", and the ", registration.map.is_affine() ? "affine map" : "shift",
                         " at which they were densest was applied.")
                  : ", and none was found.");
}

}  // namespace

std::string ColourVerdict(const Both<StudiedColour>& studied, const ColourFinding& finding,
                          double strength_radius, ResultBuilder& result) {
  std::string verdict = AnswerOnColours(studied, finding);
  if (finding.go_together != finding.keep_apart && !finding.pairs.distance)
    verdict += StrengthSentence(strength_radius, result);
  if (finding.go_together || !finding.keep_apart)
    verdict += PairSentences(studied, finding, result);
  verdict += SharingSentences(studied, finding, result);
  return verdict + OffsetSentence(result);
}

std::string ColourMethods(const Both<StudiedColour>& studied, const colours::RowFinding& rows,
                          const ColourFinding& finding, const colours::ColourSettings& settings) {
  const double reach = finding.cross.k.radii.maxCoeff();
  const bool is_linked = studied[0].subject.linking || studied[1].subject.linking;
  return Text(
      "Localizations of two colours were analysed with Unblink ", Version(), ".",
      MethodsOfColour(studied[0]), MethodsOfColour(studied[1]), RegistrationMethods(rows, finding),
      " Independence was tested on ", finding.field.kept[0].size(), " and ",
      finding.field.kept[1].size(), " ", studied[0].study().noun(), "s in ",
      Rounded(finding.field.observed.region.area() / 1e6, 3), " µm², by a global ",
      settings.order == CurveOrder::kRank ? "rank" : "extreme rank length",
      " envelope (Myllymäki et al., 2017) of the cross K function",
      finding.field.colours.has_depths() ? " in three dimensions" : "", " up to ",
      Rounded(reach, 3), " nm, from ", finding.simulations,
      " random shifts of one colour. Each curve was taken relative to the trend of its pairs from "
      "there to twice as far, so that slow changes of density do not count.",
      finding.registration.search
          ? " The search for a shift was repeated around each random shift, and the two tests were "
            "combined by the Bonferroni correction."
          : "",
      " Bound pairs were counted by a Poisson likelihood fit to the distances between the colours, "
      "with each molecule's localization error and with intervals from a block bootstrap.",
      finding.clusters.sharing[0] || finding.clusters.sharing[1]
          ? " Shared clusters were counted by a mixture model of the other colour's count in each "
            "cluster, against its counts nearby."
          : "",
      "\n",
      is_linked
          ? "\nJensen L. G., Williamson D. J. and Hahn U. (2022). Semiparametric point process "
            "modelling of blinking artifacts in PALM."
          : "",
      "\nMyllymäki M., Mrkvička T., Grabarnik P., Seijo H. and Hahn U. (2017). Global envelope "
      "tests for spatial processes. Journal of the Royal Statistical Society B 79, 381-404.");
}

}  // namespace unblink
