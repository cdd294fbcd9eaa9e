#include "analysis/clustering/methods.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string_view>
#include <vector>

#include "analysis/blinking/settings.h"
#include "analysis/clustering/density_presenter.h"
#include "analysis/summary/functions.h"
#include "unblink/base/version.h"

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

// Of a share that was not fitted.
std::string BackgroundMethods(Origin origin, double fraction) {
  if (origin == Origin::kFitted) return "";
  return Text("The share of background was ",
              origin == Origin::kMeasured ? "estimated with the help of a separate region, as "
                                          : "fixed at ",
              Percent(fraction), ". ");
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
      test.simulations, " simulations. The curves show a ", envelopes, ".");
}

std::string BlinkingMethods(const BlinkingFindings& blinking) {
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
           " localizations were assigned to molecules or to background by likelihood. "
           "Blinking "
           "was summarised after Jensen, Williamson and Hahn (2022), with ",
           Counted(fluorophore.dark_states.size(), "dark state"),
           has_misses ? " and missed frames" : "", ". The rates were ",
           fit.control ? "those of the control" : HowObtained(fit.origins.rates), ". ");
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

std::string PointMethods(const Subject& subject) {
  if (subject.blinking) return BlinkingMethods(*subject.blinking);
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
              References(HasClusterFit(clusters.structure), subject.blinking.has_value()));
}

}  // namespace unblink
