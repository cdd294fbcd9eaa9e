#include "analysis/clustering/verdicts.h"

#include <cmath>

#include "analysis/clustering/cluster_sentences.h"
#include "analysis/clustering/comparison_presenter.h"
#include "analysis/clustering/density_presenter.h"
#include "analysis/summary/depth_presenter.h"
#include "stages/cluster_checks.h"

namespace unblink {
namespace {

std::string WithPValue(double p_value) { return Text("(p = ", Rounded(p_value), ")"); }

std::string WhatWasMissed(const RandomnessFinding& test) {
  if (!test.share_limit) return "";
  const std::string clusters =
      Text(" in clusters of ", kReferenceCount, " that are ", kReferenceDiameter, " nm across");
  // Beyond this, the limit excludes nothing of interest.
  constexpr double kMostShare = 0.9;
  if (*test.share_limit > kMostShare)
    return Text(" That says little here: even if most of them lay", clusters,
                ", it could be missed.");
  return Text(" Weak clustering could have been missed: up to ", std::ceil(100 * *test.share_limit),
              "% of them could lie", clusters, ".");
}

std::string VerdictWithoutFrames(const Subject& subject, const ClusteringFindings& found) {
  const Structure structure = found.clusters.structure;
  const char* const claim = found.clusters.family.traits().repels ? "evenly spaced" : "clustered";
  if (structure == Structure::kClusters) return Text("The molecules are ", claim, ".");
  if (structure == Structure::kLoneScale) {
    return Text("The points are clustered ", WithPValue(found.randomness.p_value()),
                ". With no frames to go by, each was taken for one molecule.");
  }
  if (HasClusterFit(structure)) {
    return Text("The data cannot tell whether the molecules are ", claim,
                ". If they are, this is the best fit.");
  }
  if (structure == Structure::kOneScale) {
    return Text(
        "The points group at one scale only, which repeated appearances of single "
        "molecules can explain. So there is no evidence of clustering beyond that, though "
        "clusters no wider than the localization error would look the same. No cluster "
        "size is given.");
  }
  return RandomnessVerdict(subject, found.randomness) + " No cluster size is given.";
}

}  // namespace

std::string RandomnessVerdict(const Subject& subject, const RandomnessFinding& test) {
  const PatternStudy& study = subject.study;
  const char* const points = study.of_molecules ? "molecules" : "localizations";
  if (!test.rejects()) {
    return Text("There is no evidence of clustering: the ", points,
                " are consistent with lying at random ", WithPValue(test.p_value()), ".",
                WhatWasMissed(test));
  }
  if (test.more_regular() && !test.more_clustered())
    return Text("The ", points, " lie more evenly than random ones would ",
                WithPValue(test.p_value()), ".");
  if (!study.of_molecules) {
    return Text("The localizations are not random ", WithPValue(test.p_value()),
                ". With no frames to go by, blinking alone may be the cause.");
  }
  const char* const beyond = subject.linking ? ", beyond what blinking explains " : " ";
  if (test.p_value() > kStrongEvidence)
    return Text("There is weak evidence that the molecules are clustered", beyond,
                WithPValue(test.p_value()), ".");
  return Text("The molecules are clustered", beyond, WithPValue(test.p_value()), ".");
}

std::string FieldVerdict(const Subject& subject) {
  return SheetSentence(subject.study.observed) + DensitySentence(subject.study.observed) +
         (subject.linking ? subject.linking->site_sentence : "");
}

std::string ClusterVerdict(const Subject& subject, const ClusteringFindings& found,
                           ResultBuilder& result) {
  const ClusterFinding& clusters = found.clusters;
  const bool has_fit = HasClusterFit(clusters.structure);
  std::string verdict;
  if (!subject.study.of_molecules) {
    verdict = VerdictWithoutFrames(subject, found);
  } else if (clusters.structure == Structure::kWeak) {
    verdict = Text("The data cannot tell whether the molecules are ",
                   clusters.family.traits().repels ? "evenly spaced " : "clustered ",
                   WithPValue(found.randomness.p_value()),
                   ". If they are, this is the best fit, which may be chance.");
  } else {
    verdict = RandomnessVerdict(subject, found.randomness);
    if (!has_fit && found.randomness.shows_clusters()) {
      verdict +=
          Text(subject.study.IsSparse() ? " They are too few" : " The clustering is too faint",
               " to measure, so no cluster size is given.");
    }
  }
  return has_fit ? verdict + ClusterSentences(subject, found, result) : verdict;
}

std::string OverallVerdict(const Subject& subject, const ClusteringFindings& found,
                           ResultBuilder& result) {
  const PatternStudy& study = subject.study;
  std::string verdict = ClusterVerdict(subject, found, result);
  if (found.was_compared && !found.replaced && !found.is_ruled_out && IsDetermined(found.clusters))
    verdict += Text(" ", ComparisonVerdict(found.comparison));
  verdict += SheetSentence(study.observed) + DensitySentence(study.observed);
  if (!subject.linking) return verdict;
  return verdict + subject.linking->count_sentences + subject.linking->site_sentence;
}

}  // namespace unblink
