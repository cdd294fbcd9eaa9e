#include "analysis/orientation/wording.h"

#include <cmath>
#include <string_view>
#include <variant>

#include "unblink/base/version.h"

namespace unblink {
namespace {

std::string PText(const PValue& p) { return Text("(p = ", Rounded(p.value), ")"); }

// Adding 0 turns -0 into 0.
double Hundredths(double value) { return std::round(100 * value) / 100 + 0.0; }
double Thousandths(double value) { return std::round(1000 * value) / 1000 + 0.0; }
double WholeDegrees(double radians) { return std::round(radians / kDegree) + 0.0; }
double TwoDigits(double value) { return Rounded(value); }

std::string WithInterval(const Interval& interval, double (*round)(double),
                         std::string_view unit = "") {
  return Text(round(interval.value), unit, " (", round(interval.low), " to ", round(interval.high),
              ")");
}

std::string RangeSentence(const AlignmentFinding& found) {
  if (found.range) {
    return Text(" It falls to half of that at ", WithInterval(*found.range, TwoDigits, " nm"),
                found.reaches_beyond ? ", or perhaps farther." : ".");
  }
  if (!found.reaches_beyond)
    return " It shows more at other distances: see the plot of the alignment.";
  return Text(" It is still over half of that at ", Rounded(found.edges[found.edges.size() - 1]),
              " nm, the largest distance looked at.");
}

std::string AnswerSentences(const OrientationFindings& all) {
  constexpr double kStrongEvidence = 0.01;
  const AlignmentFinding& found = all.alignment;
  const bool is_strong = found.p_value.value <= kStrongEvidence;
  const int simulations = all.settings.simulations;
  const bool is_least = !is_strong && found.p_value.value * (simulations + 1) < 1.5;
  const std::string p = is_least ? Text("(p = ", Rounded(found.p_value.value), ", the least that ",
                                        simulations, " simulations can give)")
                                 : PText(found.p_value);
  const OrientedStudy& study = all.study;
  const std::string distances =
      study.repeats == Repeats::kAnyTime && study.repeat_reach > 0
          ? Text(" From about ", Rounded(study.repeat_reach), " to ", Rounded(found.radius))
          : Text(" Within ", Rounded(found.radius));
  const bool is_precise = found.strength.high - found.strength.low < 0.03;
  const std::string strength =
      Text(distances, " nm their alignment is ",
           WithInterval(found.strength, is_precise ? Thousandths : Hundredths),
           ", where 0 is that of any two molecules and 1 is parallel.");
  if (found.IsAligned()) {
    return Text(is_strong ? "Neighbours align" : "There is weak evidence that neighbours align",
                " more than molecules far apart ", p, ".", strength, RangeSentence(found));
  }
  if (found.IsSignificant()) {
    return Text(is_strong ? "At" : "There is weak evidence that, at",
                " some distances, molecules differ more in orientation than any two do ", p,
                ". Neighbours were not found to align.", strength);
  }
  std::string text = Text("There is no sign that neighbours align more than molecules far apart ",
                          p, ".", strength);
  if (all.independence.p_value.value <= kStrongEvidence) {
    text += Text(" Yet orientations depend on the places in some other way ",
                 PText(all.independence.p_value), ": see the map of pairs.");
  }
  return text;
}

std::string CommonSentence(const CommonOrientation& found, const OrientationSpace& space) {
  const std::string_view noun = space.of_axes ? "axis" : "direction";
  const std::string order = WithInterval(found.order, Hundredths);
  if (found.azimuth) {
    return Text(" The common ", noun, " of the whole region is at ",
                WithInterval(*found.azimuth, WholeDegrees, "°"), " from x towards y",
                found.elevation ? Text(" and ", WithInterval(*found.elevation, WholeDegrees, "°"),
                                       " out of that plane")
                                : "",
                ". Its order is ", order, ", on a scale from 0 to 1.");
  }
  if (found.plane_tilt) {
    return Text(" The axes lie near a plane that is tilted by ", WholeDegrees(*found.plane_tilt),
                "° from that of x and y, with no clear common axis in it.");
  }
  return Text(" The whole region shows no ", found.is_uneven ? "clear " : "", "common ", noun, ".");
}

std::string_view NameOf(OrientedFamily family) {
  switch (family) {
    case OrientedFamily::kPoisson:
      return "Poisson";
    case OrientedFamily::kSeparable:
      return "separable log Gaussian Cox";
    case OrientedFamily::kLogGaussian:
      return "log Gaussian Cox";
    case OrientedFamily::kShotNoise:
      break;
  }
  return "shot noise Cox";
}

std::string_view NameOf(LawFamily family, const OrientationSpace& space) {
  if (family == LawFamily::kUniform) return "the uniform distribution";
  if (family == LawFamily::kMixture) return "a mixture of a Kent and a Watson distribution";
  if (space.of_axes) return "a Watson distribution";
  return space.on_sphere ? "a Kent distribution" : "a von Mises distribution";
}

std::string ModelSentence(const OrientedModelFinding& found, const OrientationSpace& space) {
  const auto* poisson = std::get_if<PoissonModel>(&found.model);
  return Text(" The data ", found.IsRuledOut() ? "rule out" : "allow", " the ",
              NameOf(found.family), " model",
              poisson == nullptr ? "" : Text(" with ", NameOf(poisson->family, space)), " ",
              PText(found.p_value), ".");
}

std::string PointMethods(const OrientationFindings& found) {
  const OrientedStudy& study = found.study;
  const OrientationSpace& space = study.domain.space;
  std::string text =
      Text("Orientations were taken as ", space.of_axes ? "axes" : "directions", " on the ",
           space.on_sphere ? "sphere" : "circle", ", and places in ",
           Counted(static_cast<std::size_t>(study.domain.window.dimensions()), "dimension"), ". ");
  if (found.linking_methods) {
    text += Text("A molecule's orientation was the ",
                 space.of_axes ? "principal axis" : "mean direction", " of its localizations. ");
  } else if (study.repeats == Repeats::kNever) {
    text += "Each row was taken for one molecule. ";
  }
  if (study.domain.shortest_lag > 0) {
    text += Text("Pairs counted only if first seen at least ", study.domain.shortest_lag,
                 " frames apart. ");
  }
  if (study.repeat_reach > 0) {
    text += Text("Of points within about ", Rounded(study.repeat_reach), " nm of each other",
                 study.repeats == Repeats::kSoon ? " that were closer in time" : "",
                 ", only one was tested for alignment. ");
  }
  return text;
}

std::string ModelMethods(const OrientedModelFinding& found, const OrientationSpace& space) {
  const auto* poisson = std::get_if<PoissonModel>(&found.model);
  return Text(" A ", NameOf(found.family), " process was fitted ",
              poisson == nullptr
                  ? "by second-order composite likelihood"
                  : Text("with ", NameOf(poisson->family, space),
                         " of orientations, chosen by the Bayesian information criterion"),
              ". It was tested on K, D, K1 and K2 together, with as many simulations, from which "
              "the intervals also come.");
}

}  // namespace

std::string AlignmentVerdict(const OrientationFindings& found) {
  const OrientationSpace& space = found.study.domain.space;
  return AnswerSentences(found) + CommonSentence(found.common, space) +
         (found.model ? ModelSentence(*found.model, space) : "");
}

std::string AlignmentMethods(const OrientationFindings& found) {
  const AlignmentFinding& alignment = found.alignment;
  return Text(
      "Localizations were analysed with Unblink ", Version(), ". ",
      found.linking_methods ? Text(Trim(*found.linking_methods), " ") : "", PointMethods(found),
      "Alignment was measured as Moran's I of the orientations' harmonics, at distances up to ",
      Rounded(alignment.edges[alignment.edges.size() - 1], 3),
      " nm, with intervals from a block bootstrap. It was tested by a global ",
      found.settings.order == CurveOrder::kRank ? "rank" : "extreme rank length",
      " envelope (Myllymäki et al., 2017) from ", found.settings.simulations,
      " permutations of the orientations. Independence was tested likewise on the space-sphere K "
      "function (Møller et al., 2019), up to ",
      found.grid.longest(), " nm and ", Rounded(found.grid.widest() / kDegree, 3), "°",
      found.independence.is_sampled ? ", for a random part of the molecules." : ".",
      found.model ? ModelMethods(*found.model, found.study.domain.space) : "",
      found.linking_methods ? "\nJensen L. G., Williamson D. J. and Hahn U. (2022). Semiparametric "
                              "point process modelling of blinking artifacts in PALM."
                            : "",
      "\nMøller J., Christensen H. S., Cuevas-Pacheco F. and Christoffersen A. D. (2019). "
      "Structured space-sphere point processes and K-functions. Methodology and Computing in "
      "Applied Probability."
      "\nMyllymäki M., Mrkvička T., Grabarnik P., Seijo H. and Hahn U. (2017). Global envelope "
      "tests for spatial processes. Journal of the Royal Statistical Society B 79, 381-404.");
}

}  // namespace unblink
