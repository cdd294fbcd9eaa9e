#include "analysis/clustering/verdicts.h"

#include <algorithm>

#include "analysis/blinking/label_presenter.h"
#include "analysis/clustering/comparison_presenter.h"
#include "analysis/clustering/density_presenter.h"

namespace unblink {
namespace {

constexpr double kStrongEvidence = 0.01;  // A convention: a p-value above it is weak evidence.

std::string PValue(double p_value) { return Text("(p = ", Rounded(p_value), ")"); }

std::string DescribeFit(const PatternStudy& study, const ModelFit& fit, ResultBuilder& result) {
  const ClusterModel& kind = *fit.model.kind;
  const auto is_usable = [&](const OwnParameter& own) { return result.IsUsable(own.option.key); };
  if (!result.IsUsable("cluster_size") || !std::ranges::all_of(kind.own, is_usable))
    return "The fit ended at a limit of the model, so its figures are not stated here (see the "
           "warnings).";
  PointModel figures = fit.model;
  figures.molecules_per_cluster /= study.listed_share.value;
  return kind.wording.describe(figures, study.of_molecules);
}

}  // namespace

std::string RandomnessVerdict(const Subject& subject, const RandomnessFinding& test) {
  const PatternStudy& study = subject.study;
  const char* const points = study.of_molecules ? "molecules" : "localizations";
  if (!test.rejects()) {
    return Text("There is no evidence of clustering: the ", points,
                " are consistent with lying at random ", PValue(test.p_value()), ".");
  }
  if (test.more_regular() && !test.more_clustered())
    return Text("The ", points, " lie more evenly than random ones would ", PValue(test.p_value()),
                ".");
  if (!study.of_molecules) {
    return Text("The localizations are not random ", PValue(test.p_value()),
                ". With no frames to go by, blinking alone may be the cause.");
  }
  const char* const beyond = subject.blinking ? ", beyond what blinking explains " : " ";
  if (test.p_value() > kStrongEvidence)
    return Text("There is weak evidence that the molecules are clustered", beyond,
                PValue(test.p_value()), ".");
  return Text("The molecules are clustered", beyond, PValue(test.p_value()), ".");
}

std::string FieldVerdict(const Subject& subject) {
  return DensitySentence(subject.study.observed) +
         (subject.blinking ? SiteSentence(subject.blinking->fit) : "");
}

std::string ClusterVerdict(const PatternStudy& study, const ClusterFinding& finding,
                           ResultBuilder& result) {
  const Structure structure = finding.structure;
  if (finding.fit && HasClusterFit(structure)) {
    const char* const claim = finding.family.traits().repels ? "evenly spaced" : "clustered";
    return Text(structure == Structure::kClusters
                    ? Text("The molecules are ", claim, ". ")
                    : Text("The data cannot tell whether the molecules are ", claim,
                           ". If they are, this is the best fit. "),
                DescribeFit(study, *finding.fit, result));
  }
  if (structure == Structure::kOneScale) {
    return "There is no clustering beyond one scale, which repeated appearances of single "
           "molecules can explain. No cluster size is given.";
  }
  return Text("There is no clustering: no cluster model fits the ",
              study.of_molecules ? "molecules" : "points",
              " clearly better than random positions do. No cluster size is given.");
}

std::string OverallVerdict(const Subject& subject, const AnalyzeFindings& found,
                           ResultBuilder& result) {
  const PatternStudy& study = subject.study;
  const ClusterFinding& clusters = found.clusters;
  std::string verdict = study.of_molecules ? RandomnessVerdict(subject, found.randomness)
                                           : ClusterVerdict(study, clusters, result);
  if (study.of_molecules && clusters.fit) {
    if (clusters.structure == Structure::kWeak)
      verdict += " The model fits no better than random positions, so what follows may be chance.";
    verdict += " " + DescribeFit(study, *clusters.fit, result);
  } else if (study.of_molecules && found.randomness.rejects() &&
             found.randomness.more_clustered()) {
    verdict +=
        " No cluster model fits clearly better than random positions, so no cluster size is given.";
  }
  if (found.goodness_of_fit && found.goodness_of_fit->rejects()) {
    verdict +=
        Text(" The model does not describe the pattern in full ",
             PValue(found.goodness_of_fit->test.p_value), ", so take these figures as a summary.");
  }
  if (found.was_compared) verdict += " " + ComparisonVerdict(found.comparison);
  verdict += DensitySentence(study.observed);
  if (!subject.blinking) return verdict;
  return verdict + CountSentences(*subject.blinking, result) + SiteSentence(subject.blinking->fit);
}

}  // namespace unblink
