#include "results/reading_guide.h"

#include <algorithm>
#include <array>
#include <cstddef>

#include "base/named.h"
#include "base/text.h"
#include "results/colour_vocabulary.h"
#include "results/columnar_vocabulary.h"
#include "results/orientation_vocabulary.h"
#include "results/vocabulary.h"

namespace unblink {
namespace {

using Topic = Named<std::string_view>;

constexpr auto kNumbers = std::to_array<Topic>({
    {"The verdict",
     "Read it first. If it begins with \"Take care\", something in the data could have made or "
     "hidden the clustering, and the warnings say what."},
    {"The 95% interval",
     "The true value lies in it about 95 times in 100, if the warnings give no reason for doubt. "
     "It is of this region alone. Cells differ by more, so compare conditions over several cells."},
    {"The warnings",
     "\"Do not use\" names numbers that the data cannot give. A doubt names numbers that may be "
     "off by more than their intervals. A note only tells what was done."},
    {"p-value of randomness",
     "How often molecules at random would look as clustered as yours. At 0.01 or less the evidence "
     "is strong, and up to 0.05 it is weak. A larger value does not prove that they lie at "
     "random, so the verdict then says how much clustering could have been missed."},
    {"Clustering strength",
     "How many more close neighbours a molecule has than at random: 0 is none, and 1 is twice as "
     "many. Every region has it, and it stays the same if fewer molecules are labelled. So it is "
     "the number to compare between conditions."},
    {"Cluster diameter",
     "That of the circle that holds 95% of a typical cluster, with the localization error taken "
     "out. Report this one, since the cluster size means something else in each model."},
    {"Molecules per cluster",
     "The mean of those that were seen. Proteins with no working label are not counted."},
    {"Share of molecules in clusters", "From 0 to 1. The others lie at random."},
    {"Molecules seen",
     "After the repeats of each were joined, and the background was set aside. Two molecules on "
     "one "
     "spot cannot be told from one that blinks twice as often, unless you give a control."},
    {"Share that is background", "The share of the localizations that belongs to no molecule."},
    {"Colocalization strength",
     "How many more molecules of the other colour lie near a molecule than by chance: 0 is none, "
     "and 1 is twice as many. Below 0 they keep apart. It is the number to compare between "
     "conditions."},
    {"Share that is paired",
     "The share of one colour that is bound to a molecule of the other, beyond chance meetings. A "
     "partner with no working label is not seen, so give the detection efficiency if you know it."},
    {"Confidence",
     "For a molecule, the chance that it has exactly these localizations. A low one is usual in a "
     "dense cluster. The counts allow for that, so do not filter by it."},
});

constexpr auto kCurveCaptions = std::to_array<Topic>({
    {"close_pairs",
     "How often a spot is seen again after each time. The model should follow the points. The flat "
     "part on the right is what different molecules give."},
    {"strength",
     "The clustering strength within each radius, with its 95% interval. Random molecules give 0."},
    {"activation",
     "When molecules first light up. It may take any shape, and falls off under a constant laser."},
    {"residual_blinking",
     "It should stay near 1. A rise on the left means that some molecules are still in pieces."},
    {"neighbour_excess",
     "This is the test of clustering. Random molecules stay wholly inside the grey band 95 times "
     "in "
     "100. Above it means clustered, most clearly at the size where the curve is highest."},
    {"molecule_pairs",
     "The density around a typical molecule, relative to the average: 1 is random. A peak on the "
     "left means clusters, and it is about as wide as they are. The model should follow it."},
    {"depth_profile",
     "How the density changes with depth, as it does away from the focus. That is allowed for, and "
     "is not counted as clustering."},
    {"axial_pairs",
     "How far apart in z those points are that lie close in x and y. The peak on the left is as "
     "wide "
     "as the clusters are tall, with the error in z. The model should follow it."},
    {"fitted_J", "1 is random, and lower is clustered. The model should follow it."},
    {"cluster_diameters",
     "These are the listed clusters. The list lacks faint ones and joins those that touch, so "
     "report the estimates as the typical figures."},
});

}  // namespace

std::vector<std::string> MainEstimates(const std::vector<Estimate>& estimates) {
  using enum Group;
  const auto is_of = [&](Group group) {
    return std::ranges::count(estimates, group, &Estimate::group) > 0;
  };
  std::vector<std::string_view> wanted = {"p_value",
                                          "cluster_diameter",
                                          "cluster_aspect_ratio",
                                          "molecules_per_cluster",
                                          "clustered_fraction",
                                          "cluster_density",
                                          "clustering_strength",
                                          "molecules",
                                          "monomer_fraction",
                                          "localizations_per_molecule",
                                          "noise_fraction",
                                          "area"};
  if (TryFindNamed(estimates, "cluster_diameter") == nullptr) wanted[1] = "cluster_size";
  if (is_of(kColocalization)) {
    wanted = Items(kMainColourEstimates);
  } else if (!is_of(kRandomness)) {
    wanted.insert(wanted.end(), {"blinks_per_molecule", "precision"});
  }
  for (const Estimate& estimate : estimates) {
    if (estimate.group == kTable) wanted.emplace_back(estimate.name);
  }
  for (const std::string_view of_topic : {kMainColumnarEstimates, kMainOrientationEstimates}) {
    const std::vector<std::string_view> names = Items(of_topic);
    wanted.insert(wanted.begin(), names.begin(), names.end());
  }
  std::vector<std::string> main;
  for (const std::string_view name : wanted) {
    const Estimate* estimate = TryFindNamed(estimates, name);
    if (estimate != nullptr && estimate->usable) main.emplace_back(name);
  }
  return main;
}

std::string_view CaptionOf(std::string_view curve, Group group) {
  for (const Topic* own :
       {TryFindNamed(kCurveCaptions, curve), TryFindNamed(kColumnarCaptions, curve),
        TryFindNamed(kOrientationCaptions, curve), TryFindNamed(kColourCaptions, curve)}) {
    if (own != nullptr) return own->value;
  }
  switch (group) {
    case Group::kRandomness:
      return "Random patterns stay wholly inside a grey band 95 times in 100. For K, L, g and G, a "
             "curve above what random points give means clustered, and for F, J and A one below.";
    case Group::kClusters:
      return "The model should follow the observed curve.";
    case Group::kGoodnessOfFit:
      return "Patterns from the fitted model lie as near their own fits as the grey band shows, 95 "
             "times in 100. A curve that leaves its band shows something that the model lacks.";
    case Group::kClusterList:
      return FindNamed(kCurveCaptions, "curve", "cluster_diameters").value;
    case Group::kTable:
      return "Where the sample lay in each frame, relative to its mean position.";
    default:
      return "The model should follow the observed curve.";
  }
}

std::string ReadingGuide() {
  const auto paragraph = [](std::string_view heading, std::string_view text) {
    return Text("<p><b>", heading, ".</b> ", text, "</p>\n");
  };
  const auto of_curve = [&](const Topic& topic) {
    return paragraph(FindNamed(kCurveKinds, "curve", topic.name).title, topic.value);
  };
  return Text(
      "<h2>How to read the numbers</h2>\n",
      Joined(kNumbers, "", [&](const Topic& topic) { return paragraph(topic.name, topic.value); }),
      "<h2>How to read the plots</h2>\n<p>Blue is what was observed, and orange what the model, or "
      "chance, would give.</p>\n",
      Joined(kCurveCaptions, "", of_curve),
      paragraph("Curves against random molecules", CaptionOf("", Group::kRandomness)),
      paragraph("Curves against the fitted model", CaptionOf("", Group::kGoodnessOfFit)));
}

}  // namespace unblink
