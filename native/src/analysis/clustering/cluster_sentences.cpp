#include "analysis/clustering/cluster_sentences.h"

#include <algorithm>
#include <cmath>
#include <string_view>
#include <vector>

#include "stages/model_choice.h"

namespace unblink {
namespace {

// "200 nm (180 to 230)", or "61% (55 to 67%)".
std::string FigureOf(const Estimate& estimate) {
  const bool is_share = estimate.scale == Scale::kShare;
  const auto shown = [&](double value) { return is_share ? Rounded(100 * value) : Rounded(value); };
  std::string value = Text(shown(estimate.value.value_or(0)), is_share ? "%" : "",
                           estimate.unit.empty() ? "" : " ", estimate.unit);
  if (!estimate.low || !estimate.high) return value;
  return Text(value, " (", shown(*estimate.low), " to ", shown(*estimate.high),
              is_share ? "%)" : ")");
}

std::string ShareSentence(const Estimate& share, std::string_view points) {
  constexpr double kNearlyAll = 0.99;
  if (share.origin == Origin::kGiven || share.value < kNearlyAll)
    return Text(" Of the ", points, ", ", FigureOf(share), " are in clusters.");
  return share.low && share.low < kNearlyAll
             ? Text(" At least ", Percent(*share.low), " of the ", points, " are in clusters.")
             : Text(" Nearly all ", points, " are in clusters.");
}

// Only where its whole interval says so.
std::string_view VariationSentence(const Estimate& variation, double mean) {
  if (!variation.low || !variation.high) return "";
  // Half as much again as a Poisson count varies, and a third less.
  constexpr double kFactor = 1.5;
  const double of_poisson = 1 / std::sqrt(mean);
  if (*variation.low > kFactor * of_poisson) return " That count differs widely between clusters.";
  return *variation.high < of_poisson / kFactor ? " That count is much the same in all." : "";
}

std::string HeightSentence(ResultBuilder& result) {
  if (!result.IsUsable("cluster_aspect_ratio")) return " These data do not determine its height.";
  const Estimate& ratio = result.estimate("cluster_aspect_ratio");
  const std::string text = Text(" Its height along z is ", FigureOf(ratio), " times its width");
  if (result.Has(DiagnosticCode("height_within_error"))) return text + ", which is rough.";
  if (!ratio.low || !ratio.high) return text + ".";
  // A judgement: an error in z that is a tenth off moves the ratio about this far.
  constexpr double kAboutRound = 1.15;
  if (*ratio.low > kAboutRound) return text + ", so it is taller than wide.";
  return text + (*ratio.high < 1 / kAboutRound ? ", so it is flat." : ", so it may be round.");
}

// Of a model with separate clusters. Empty if neither the diameter nor the count can be stated.
std::string TypicalCluster(const Subject& subject, const ClusterFinding& finding,
                           ResultBuilder& result) {
  const bool are_molecules = subject.study.of_molecules;
  const std::string_view points =
      finding.structure == Structure::kLoneScale ? "points" : "molecules";
  const bool has_diameter = result.IsUsable("cluster_diameter");
  const bool has_count = result.IsUsable("molecules_per_cluster");
  if (!has_diameter && !has_count) return "";
  const Estimate& count = result.estimate("molecules_per_cluster");
  std::string text =
      Text(" A cluster",
           has_diameter ? Text(" has a diameter of ", FigureOf(result.estimate("cluster_diameter")))
                        : "",
           has_diameter && has_count ? ", and" : "",
           has_count ? Text(" holds ", FigureOf(count), " ", points, " on average.") : ".");
  if (!has_diameter) text += " These data do not determine its diameter.";
  const std::string height =
      has_diameter && subject.study.observed.slab ? HeightSentence(result) : "";
  if (!has_count)
    return Text(text, height, " These data do not determine how many ", points, " it holds.");
  if (finding.family.fits_count_variation)
    text += VariationSentence(result.estimate("count_variation"), count.value.value_or(1));
  text += height;
  if (are_molecules) return text + ShareSentence(result.estimate("clustered_fraction"), points);
  if (!finding.family.has_appearances || subject.appearances) return text;
  return text +
         " With no frames to go by, this assumes that blink counts are Poisson, and real "
         "fluorophores then give too few molecules per cluster. A control or the rates correct "
         "that.";
}

// Empty if there is nothing to state.
std::string Figures(const Subject& subject, const ClusterFinding& finding, ResultBuilder& result) {
  const ClusterModel& model = *finding.family.kind;
  std::string text = model.diameters.empty() ? "" : TypicalCluster(subject, finding, result);
  if (model.wording.describe == nullptr || (text.empty() && !model.diameters.empty())) return text;
  bool are_usable = true;
  const std::string own = model.wording.describe(
      [&](std::string_view name) {
        are_usable = are_usable && result.IsUsable(name);
        return FigureOf(result.estimate(name));
      },
      subject.study.of_molecules);
  return are_usable ? Text(text, " ", own) : text;
}

std::string ListSentence(const PatternStudy& study, const ClusterList& list, bool describes) {
  const std::vector<Cluster>& clusters = list.clusters;
  if (clusters.empty()) return " No single cluster stands out enough to be listed.";
  const std::string listed = Text(
      list.clusters_overlap ? " As the clusters overlap, the list has only those that stand out: "
                            : " The list has ",
      Counted(clusters.size(), "cluster"));
  if (!describes) return listed + ".";
  const auto median = [&](double Cluster::* measure) {
    std::vector<double> values(clusters.size());
    std::ranges::transform(clusters, values.begin(), measure);
    return Quantile(std::move(values), 0.5);
  };
  const auto across = [&](double diameter) {
    constexpr double kDiameterInSizes = 5;
    return diameter > std::max(2 * study.precision.value_or(0),
                               kDiameterInSizes * kSmallestSize * study.observed.longest)
               ? Text("about ", Rounded(diameter), " nm across")
               : "too narrow to measure";
  };
  const Cluster& fullest = *std::ranges::max_element(clusters, {}, &Cluster::molecules);
  const std::string of_fullest =
      Text(" holds ", fullest.molecules, " molecules and is ", across(fullest.diameter), ".");
  if (clusters.size() == 1) return Text(listed, ", which", of_fullest);
  constexpr std::size_t kFewestForMedian = 5;
  if (clusters.size() < kFewestForMedian) return Text(listed, ". The fullest", of_fullest);
  return Text(listed, ". A middling one holds ", median(&Cluster::molecules), " molecules and is ",
              across(median(&Cluster::diameter)), ", and the fullest", of_fullest);
}

std::string StandingOfModel(const ClusteringFindings& found) {
  const ClusterFinding& finding = found.clusters;
  std::string text =
      Text(" These figures are from a model with ", finding.family.kind->wording.molecules);
  if (!finding.test) {
    text += ", which was not tested against the data.";
  } else if (FitsClosely(finding)) {
    text += ", which fits closely.";
  } else if (finding.test->rejects()) {
    text += Text(", which fits only roughly (p = ", Rounded(finding.test->test.p_value), ").");
  } else {
    text += ", which the data do not rule out.";
  }
  return text + (finding.has_intervals() ? " Brackets give 95% intervals." : "");
}

}  // namespace

std::string ClusterSentences(const Subject& subject, const ClusteringFindings& found,
                             ResultBuilder& result) {
  std::string text = found.is_ruled_out ? "" : Figures(subject, found.clusters, result);
  const bool has_figures = !text.empty();
  if (has_figures) {
    text += StandingOfModel(found);
  } else if (found.is_ruled_out) {
    text = Text(
        found.was_compared ? " No model that was tried describes" : " The model does not describe",
        " the pattern, so no typical cluster is stated (see the warnings).");
  } else {
    text = " These data do not determine a typical cluster (see the warnings).";
  }
  if (!found.list) return text;
  const bool is_complete = has_figures && result.IsUsable("cluster_diameter") &&
                           result.IsUsable("molecules_per_cluster");
  return text + ListSentence(subject.study, *found.list, !is_complete);
}

}  // namespace unblink
