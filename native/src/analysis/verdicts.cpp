#include "analysis/verdicts.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "analysis/chosen_family.h"
#include "base/text.h"
#include "unblink/base/version.h"

namespace unblink {
namespace {

constexpr double kLevel = 0.05;

double ValueOf(const Result& result, std::string_view name) {
  return result.estimate(name).value.value_or(0);
}

std::string PValue(const EnvelopeOutcome& test) {
  return Text("(p = ", Rounded(test.p_value), ")");
}

std::string DescribeFit(const PatternStudy& study, const ModelFamily& family,
                        const Result& result) {
  const auto rounded = [&](const char* name) { return Rounded(ValueOf(result, name)); };
  const double size = rounded("cluster_size");
  if (family.traits().repels) {
    return Text(study.of_molecules
                    ? "About " + Percent(ValueOf(result, "clustered_fraction")) + " of them"
                    : "They",
                " avoid one another, over a range of ", size, " nm.");
  }
  if (family.arrangement == &PowerLaw())
    return Text("Their pair correlation falls with the exponent ", rounded("exponent"),
                ", and is 2 at ", size, " nm.");
  if (family.arrangement == &Ising())
    return Text("Their correlation length is ", size, " nm, and each has about ",
                rounded("molecules_per_cluster"), " more neighbours than by chance.");
  std::string clusters =
      Text("about ", rounded("molecules_per_cluster"), " molecules, with a size of ", size, " nm");
  if (family.arrangement == &CoreAndHalo())
    clusters += Text(" and a halo of ", rounded("halo_size"), " nm");
  clusters += '.';
  if (family.arrangement == &Domains()) {
    clusters += Text(" A domain has about ", rounded("clusters_per_domain"),
                     " clusters, and a size of ", rounded("domain_size"), " nm.");
  }
  if (study.of_molecules)
    return Text("About ", Percent(ValueOf(result, "clustered_fraction")),
                " of them lie in clusters of ", clusters);
  return Text("A cluster has ", clusters,
              " With no frames to go by, this assumes that blink counts are Poisson, and real "
              "fluorophores then give too few molecules per cluster.");
}

std::string FitMethods(const AnalyzeOptions& options) {
  constexpr std::array<const char*, 5> kCriteria = {
      "minimum contrast on the pair correlation and J functions",
      "minimum contrast on the pair correlation", "minimum contrast on a root of the K function",
      "minimum contrast on the A function", "maximum likelihood, with stochastic EM"};
  const NamedModel& model = NamedModelOf(options);
  const ModelFamily family = model.Family(options);
  const bool lacks_j = family.traits().is_pairs_only || family.traits().repels;
  const Contrast contrast =
      lacks_j && options.contrast == Contrast::kPairsAndJ ? Contrast::kG : options.contrast;
  return Text(
      " A model with ", model.molecules,
      model.takes_smoothness ? Text(" of smoothness ", family.shape.smoothness) : "",
      ", localization error and superposed random points (Andersen et al., 2018) was fitted by ",
      kCriteria.at(static_cast<std::size_t>(contrast)), ". The size is ", model.size, ".",
      options.bootstrap > 0 ? Text(" Its 95% intervals come from ", options.bootstrap,
                                   " parametric bootstrap samples.")
                            : "");
}

bool HasTable(const Result& result, std::string_view name) {
  return std::ranges::count(result.tables, name, &NamedTable::name) > 0;
}

std::string BlinkingMethods(const PatternStudy& study, const Result& result) {
  if (!study.blinking)
    return study.of_molecules ? "Each row was taken for one molecule. "
                              : "Frame numbers were not used. ";
  return Text(
      "Blinking was modelled after Jensen, Williamson and Hahn (2022), with ",
      Counted(static_cast<std::size_t>(ValueOf(result, "dark_states")), "dark state"),
      ", missed frames and a uniform background. The rates were estimated from the data, and ",
      study.blinking->recording.localizations.size(),
      " localizations were assigned to molecules or to the background by likelihood. ");
}

}  // namespace

std::string RandomnessVerdict(const PatternStudy& study, const EnvelopeOutcome& test) {
  const char* const points = study.of_molecules ? "molecules" : "localizations";
  if (test.p_value > kLevel) {
    return Text("There is no evidence of clustering: the ", points,
                " are consistent with lying at random ", PValue(test), ".");
  }
  if (test.more_regular && !test.more_clustered)
    return Text("The ", points, " lie more evenly than random ones would ", PValue(test), ".");
  if (!study.of_molecules) {
    return Text("The localizations are not random ", PValue(test),
                ". With no frames to go by, blinking alone may be the cause.");
  }
  const char* const beyond = study.blinking ? ", beyond what blinking explains " : " ";
  if (test.p_value > 0.01)
    return Text("There is weak evidence that the molecules are clustered", beyond, PValue(test),
                ".");
  return Text("The molecules are clustered", beyond, PValue(test), ".");
}

std::string ClusterVerdict(const PatternStudy& study, const ClusterFinding& finding,
                           const Result& result) {
  const Structure structure = finding.structure;
  if (HasClusterFit(structure)) {
    const char* const claim = finding.family.traits().repels ? "evenly spaced" : "clustered";
    return Text(structure == Structure::kClusters
                    ? Text("The molecules are ", claim, ". ")
                    : Text("The data cannot tell whether the molecules are ", claim,
                           ". If they are, this is the best fit. "),
                DescribeFit(study, finding.family, result));
  }
  if (structure == Structure::kOneScale) {
    return "There is no clustering beyond one scale, which repeated appearances of single "
           "molecules can explain. No cluster size is given.";
  }
  return Text("There is no clustering: no cluster model fits the ",
              study.of_molecules ? "molecules" : "points",
              " clearly better than random positions do. No cluster size is given.");
}

std::string OverallVerdict(const PatternStudy& study, const EnvelopeOutcome& test,
                           const ClusterFinding& finding,
                           const std::optional<EnvelopeOutcome>& fit_test,
                           const std::string& comparison, const Result& result) {
  std::string verdict =
      study.of_molecules ? RandomnessVerdict(study, test) : ClusterVerdict(study, finding, result);
  if (study.of_molecules && HasClusterFit(finding.structure)) {
    if (finding.structure == Structure::kWeak)
      verdict += " The model fits no better than random positions, so what follows may be chance.";
    verdict += " " + DescribeFit(study, finding.family, result);
  } else if (study.of_molecules && test.p_value <= kLevel && test.more_clustered) {
    verdict +=
        " No cluster model fits clearly better than random positions, so no cluster size is given.";
  }
  if (fit_test && fit_test->p_value <= kLevel) {
    verdict += Text(" The model does not describe the pattern in full ", PValue(*fit_test),
                    ", so take these figures as a summary.");
  }
  if (!comparison.empty()) verdict += " " + comparison;
  if (study.blinking) {
    verdict += Text(" In all, about ", std::round(ValueOf(result, "molecules")),
                    " molecules were seen, each about ",
                    Rounded(ValueOf(result, "localizations_per_molecule")), " times, and ",
                    Percent(std::round(1000 * ValueOf(result, "noise_fraction")) / 1000),
                    " of the localizations are background.");
  }
  return verdict;
}

std::string MethodsParagraph(const PatternStudy& study, const AnalyzeOptions& options,
                             Structure structure, const Result& result) {
  const Field& field = study.field;
  std::string text =
      Text("Localizations were analysed with Unblink ", Version(), ". ",
           BlinkingMethods(study, result), "Clustering was studied at distances up to ",
           field.longest, " nm, in ", Rounded(field.region.area() / 1e6, 3), " µm²",
           field.is_outline ? " within an automatically found outline of the cells. " : ". ");
  if (study.lags.shortest > 0) {
    text += Text(
        "To exclude leftover blinking, pair statistics used only molecules first seen at least ",
        study.lags.shortest, " frames apart. ");
  }
  text +=
      Text("Complete spatial randomness was tested by a global ",
           options.envelope == EnvelopeKind::kRank ? "rank" : "extreme rank length",
           " envelope test (Myllymäki et al., 2017) on ", Joined(Items(options.functions), " and "),
           ", with ", options.simulations.value_or(0), " simulations.");
  if (HasClusterFit(structure)) text += FitMethods(options);
  if (HasTable(result, "membership")) {
    text +=
        " Molecules were assigned to clusters by the consensus of partitions sampled under a "
        "shot-noise Cox process with Gaussian clusters and these parameters.";
  }
  if (HasTable(result, "models")) {
    text +=
        " Cluster shapes were compared by a parametric bootstrap of their contrasts, and by global "
        "envelope tests on the A function.";
  }
  text += '\n';
  if (HasClusterFit(structure)) {
    text +=
        "\nAndersen I. T., Hahn U., Arnspang E. C., Nejsum L. N. and Jensen E. B. V. (2018). "
        "Double Cox cluster processes, with applications to photoactivated localization "
        "microscopy. Spatial Statistics 27, 58-73.";
  }
  if (study.blinking) {
    text +=
        "\nJensen L. G., Williamson D. J. and Hahn U. (2022). Semiparametric point process "
        "modelling of blinking artifacts in PALM.";
  }
  return text +
         "\nMyllymäki M., Mrkvička T., Grabarnik P., Seijo H. and Hahn U. (2017). Global envelope "
         "tests for spatial processes. Journal of the Royal Statistical Society B 79, 381-404.";
}

}  // namespace unblink
