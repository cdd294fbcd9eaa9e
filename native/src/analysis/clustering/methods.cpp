#include "analysis/clustering/methods.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string_view>
#include <vector>

#include "analysis/blinking/linking_methods.h"
#include "analysis/clustering/density_presenter.h"
#include "analysis/summary/functions.h"
#include "unblink/base/version.h"

namespace unblink {
namespace {

std::string TestMethods(const RandomnessFinding& finding) {
  const EnvelopeSettings& test = finding.envelopes.settings;
  const std::string envelopes =
      Text("global ", test.order == CurveOrder::kRank ? "rank" : "extreme rank length",
           " envelope test (Myllymäki et al., 2017) on ",
           Joined(test.functions, " and ", NameOfFunction));
  if (!finding.excess) {
    return Text("Complete spatial randomness was tested by a ", envelopes, ", with ",
                test.simulations, " simulations.");
  }
  const Eigen::ArrayXd& sizes = finding.excess->sizes;
  return Text(
      "Molecules on one spot were counted once. Clustering was tested by a Monte Carlo score "
      "test for Gaussian clusters of ",
      Rounded(sizes.minCoeff()), " to ", Rounded(sizes.maxCoeff()),
      " nm, orthogonal to repeats on one spot and averaged over the partitions drawn, with ",
      finding.simulations, " simulations. The curves show a ", envelopes,
      test.simulations == finding.simulations ? ""
                                              : Text(", with ", test.simulations, " simulations"),
      ".");
}

std::string PointMethods(const Subject& subject) {
  if (subject.linking) return Text(Trim(subject.linking->methods), " ");
  const PatternStudy& study = subject.study;
  if (study.of_molecules) return "Each row was taken for one molecule. ";
  return Text("Frame numbers were not used. ",
              subject.appearances
                  ? Text("A molecule was taken to appear ", Rounded(subject.appearances->mean, 3),
                         " times on average, with a coefficient of variation of ",
                         Rounded(subject.appearances->variation), ". ")
                  : "") +
         (study.background
              ? BackgroundMethods(study.background->origin, study.background->fraction.value)
              : "");
}

std::string_view InWords(Criterion criterion) {
  switch (criterion) {
    case Criterion::kPairs:
      return "minimum contrast on the pair correlation";
    case Criterion::kK:
      return "minimum contrast on a root of the K function";
    case Criterion::kA:
      return "minimum contrast on the A function";
    case Criterion::kRootOfG:
      return "minimum contrast on the fourth root of the pair correlation, and then on J";
    case Criterion::kLikelihood:
      return "maximum likelihood, with stochastic EM";
    case Criterion::kPairsAndJ:
      break;
  }
  return "minimum contrast on the pair correlation and J functions";
}

std::string FixedParameters(const PatternStudy& study, const ModelFamily& family) {
  std::vector<std::string> fixed;
  const auto note = [&](bool is_fixed, std::string_view what) {
    if (is_fixed) fixed.push_back("the " + Lowercase(what));
  };
  note(family.cluster_size.has_value(), "size");
  note(family.molecules_per_cluster.has_value(), "molecules per cluster");
  note(family.count_variation.has_value(), "variation of that count");
  note(family.cluster_density.has_value(), "cluster density");
  note(study.of_molecules && family.clustered_share, "clustered fraction");
  note(family.appearances.has_value(), "appearances per molecule");
  note(!study.of_molecules && family.precision, "localization error");
  for (std::size_t i = 0; i < family.kind->own.size(); ++i)
    note(family.GivenOwn(i).has_value(), family.kind->own[i].option.label);
  return fixed.empty() ? "" : Text(" Given values were used for ", JoinedWithAnd(fixed), ".");
}

std::string FitMethods(const PatternStudy& study, const ClusterFinding& finding,
                       const ModelFit& fit) {
  const ClusterModel& model = *finding.family.kind;
  return Text(
      " A model with ", model.wording.molecules,
      model.smoothness ? Text(" of smoothness ", finding.family.shape.smoothness) : "",
      ", localization error and superposed random points (Andersen et al., 2018) was fitted by ",
      InWords(fit.criterion), ". ",
      model.diameters.empty() ? Text("The size is ", model.wording.size, ".")
                              : "The diameter is that of the circle that holds 95% of a cluster.",
      finding.family.fits_count_variation
          ? " The molecules per cluster followed a zero-truncated binomial or negative binomial "
            "distribution, whose variance was fitted."
          : "",
      finding.family.has_appearances && finding.family.has_prior && model.traits.has_clusters
          ? " The appearances, and the size over the error, had a log-normal prior with a median "
            "of 3 and a geometric standard deviation of 2."
          : "",
      FixedParameters(study, finding.family),
      finding.has_intervals() ? Text(" Its 95% intervals come from ", finding.refits.size(),
                                     " parametric bootstrap samples.")
                              : "",
      finding.test
          ? Text(" The model was tested by a global envelope of the residuals of ",
                 Joined(finding.test->settings.functions, " and ", NameOfFunction),
                 ", with each simulation fitted again (p = ", Rounded(finding.test->test.p_value),
                 ").")
          : "");
}

std::string DepthMethods(const ObservedPattern& observed, bool has_fit) {
  if (!observed.slab) return "";
  return Text(
      " The analysis was in three dimensions, over ", Rounded(observed.slab->thickness(), 3),
      " nm of z", observed.surface ? " about the smoothed middle of the layer" : "",
      ". Simulations of randomness kept each point's z.",
      has_fit ? " The model was fitted to the neighbours within upright cylinders 3.5 standard "
                "deviations of a cluster's pairs high on each side, and its height to their "
                "differences in z by conditional likelihood. The diameter is that seen along z."
              : "");
}

std::string References(bool of_clusters, bool of_blinking) {
  std::string text;
  if (of_clusters) {
    text +=
        "\nAndersen I. T., Hahn U., Arnspang E. C., Nejsum L. N. and Jensen E. B. V. (2018). "
        "Double Cox cluster processes, with applications to photoactivated localization "
        "microscopy. Spatial Statistics 27, 58-73.";
  }
  if (of_blinking) {
    text +=
        "\nJensen L. G., Williamson D. J. and Hahn U. (2022). Semiparametric point process "
        "modelling of blinking artifacts in PALM.";
  }
  return text +
         "\nMyllymäki M., Mrkvička T., Grabarnik P., Seijo H. and Hahn U. (2017). Global envelope "
         "tests for spatial processes. Journal of the Royal Statistical Society B 79, 381-404.";
}

}  // namespace

std::string MethodsParagraph(const Subject& subject, const ClusteringFindings& found) {
  const PatternStudy& study = subject.study;
  const ObservedPattern& observed = study.observed;
  std::string text =
      Text("Localizations were analysed with Unblink ", Version(), ". ", PointMethods(subject),
           "Clustering was studied at distances up to ", observed.longest, " nm, in ",
           Rounded(observed.region.area() / 1e6, 3), " µm²",
           observed.outline ? " within an automatically found outline of the cells. " : ". ");
  if (study.lags.shortest > 0) {
    text += Text(
        "To exclude leftover blinking, pair statistics used only molecules first seen at least ",
        study.lags.shortest, " frames apart. ");
  }
  text += TestMethods(found.randomness) + DensityMethods(observed);
  const ClusterFinding& clusters = found.clusters;
  if (clusters.fit && HasClusterFit(clusters.structure))
    text += FitMethods(study, clusters, *clusters.fit);
  text += DepthMethods(observed, HasClusterFit(clusters.structure));
  if (found.replaced)
    text += " That model was chosen after Gaussian clusters of one kind had been ruled out.";
  if (found.list) {
    text +=
        " Molecules were assigned to clusters by the consensus of partitions sampled under a "
        "shot-noise Cox process, with Gaussian clusters of the fitted size and patches of any "
        "size. Those that touch were joined.";
  }
  if (found.dbscan) {
    text += Text(" As a cross-check, DBSCAN was run on the molecules with a radius of ",
                 found.dbscan->radius, " nm and a minimum of ", found.dbscan->fewest, ".");
  }
  if (found.comparison) {
    const bool has_pairs_only =
        std::ranges::any_of(found.comparison->models,
                            [](const ComparedModel& m) { return m.family.traits().is_pairs_only; });
    text += Text(
        " Cluster shapes were compared by a parametric bootstrap of their contrasts, and by global "
        "envelope tests on the A function",
        has_pairs_only ? ", or on the pair correlation for a model that has only that." : ".");
  }
  return Text(text, "\n",
              References(HasClusterFit(clusters.structure), subject.linking.has_value()));
}

}  // namespace unblink
