#include "analysis/columnar/column_prose.h"

#include <algorithm>
#include <cmath>
#include <string_view>
#include <vector>

#include "analysis/clustering/density_presenter.h"
#include "analysis/columnar/tested_models.h"
#include "results/in_words.h"
#include "unblink/base/version.h"

namespace unblink {
namespace {

using namespace columnar;

std::string NameOfAxis(const Vector& axis) {
  if (std::abs(axis.x) == 1) return "x";
  if (std::abs(axis.y) == 1) return "y";
  if (std::abs(axis.z) == 1) return "z";
  return Text("the direction (", Rounded(axis.x), ", ", Rounded(axis.y), ", ", Rounded(axis.z),
              ")");
}

std::string AxesTried(const ColumnSettings& settings, const ColumnFinding& finding) {
  return settings.axis ? NameOfAxis(finding.test.basis.axis) : "x, y or z";
}

std::string AnswerOnColumns(std::string_view noun, const ColumnSettings& settings,
                            const ColumnFinding& finding) {
  constexpr double kStrongEvidence = 0.01;  // As for clustering.
  const std::string p = Text(" (p = ", Rounded(finding.test.p_value), ").");
  if (finding.has_columns()) {
    return Text(
        finding.test.p_value <= kStrongEvidence ? "The " : "There is weak evidence that the ", noun,
        "s stand in columns along ", NameOfAxis(finding.test.basis.axis), p);
  }
  return Text("The test finds no columns along ", AxesTried(settings, finding), p,
              " A column would have to be over ", Rounded(finding.stretch),
              " times as long as wide, and under about ",
              LengthInWords(2 * finding.test.radii.maxCoeff()), " wide, to show. ",
              finding.of_random.p_value <= kTestLevel
                  ? Text("The ", noun,
                         "s do not lie at random, but round clusters, repeats or even spacing can "
                         "explain that")
                  : Text("Nor can the ", noun, "s be told from random ones"),
              " (p = ", Rounded(finding.of_random.p_value), ").");
}

std::string CountInWords(const PatternStudy& study, const LineFit& fit, ResultBuilder& result) {
  const auto stated = [&](std::string_view name) { return Stated(result.estimate(name)); };
  const std::string each =
      Text(" ", study.noun(), "s in each over the sample's ", stated("column_length"), ".");
  if (!result.IsUsable("column_count")) {
    return Text(" The data cannot tell what share of the ", study.noun(),
                "s is in columns. If all are, there are about ",
                Rounded(study.observed.count() / fit.count_if_all), " columns, with ",
                Rounded(fit.count_if_all), each);
  }
  std::string text = Text(" There are ", stated("column_count"), " columns, with ",
                          stated("molecules_per_column"), each);
  if (result.estimate("column_fraction").origin == Origin::kGiven) return text;
  return Text(text, " Of the ", study.noun(), "s, ", stated("column_fraction"), " are in columns.");
}

std::string_view Tendency(const Estimate& factor) {
  if (factor.low > 1) return "are more frequent than chance";
  return factor.high < 1 ? "are rarer than chance" : "are about as frequent as chance";
}

std::string ModelSentences(const ColumnModels& models, const ResultBuilder& result) {
  const std::vector<TestedModel> tested = TestedModels(models);
  if (tested.empty()) return " The models behind these figures were not tested.";
  const TestedModel& best = BestOf(tested);
  if (!best.is_kept()) {
    return Text(" The data rule out all ", tested.size(),
                " models of straight columns that cross the whole sample, so take these figures as "
                "rough.");
  }
  const auto& [random, spaced] = models.lines;
  std::string_view layout =
      " The data cannot tell whether the columns lie at random or keep apart.";
  if (random.pairs_p_value <= kTestLevel)
    layout = " Columns that keep apart fit better than ones at random.";
  if (spaced.pairs_p_value <= kTestLevel)
    layout = " Columns at random fit better than ones that keep apart.";
  const std::string allowed =
      Text(layout, " The data allow ", std::ranges::count_if(tested, &TestedModel::is_kept),
           " of the ", tested.size(), " models. The simplest has ");
  if (best.field == nullptr) return allowed + "no order along a column.";
  if (best.field->field.shape == FieldShape::kHardCore) {
    return Text(allowed, "only a smallest distance, of ", Stated(result.estimate("hard_core")),
                ", along a column.");
  }
  if (best.field->field.shape != FieldShape::kTwoCylinders) {
    return Text(allowed, "neighbours that ", best.field->field.near.factor < 1 ? "avoid" : "seek",
                " one another within a ", best.spacing == "ball" ? "ball" : "cylinder",
                " of radius ", LengthInWords(best.field->field.near.radius), ".");
  }
  return Text(allowed, "order along a column: neighbours within ",
              Stated(result.estimate("near_reach")), " ", Tendency(result.estimate("near_factor")),
              ", and those from there to ", Stated(result.estimate("far_reach")), " ",
              Tendency(result.estimate("far_factor")), ".");
}

std::string PointsInWords(const Subject& subject) {
  if (subject.linking) return Text(Trim(subject.linking->methods), " ");
  return subject.study.of_molecules ? "Each row was taken for one molecule. "
                                    : "Frame numbers were not used. ";
}

std::string FitInWords(const ColumnSettings& settings, const ColumnModels& models) {
  std::string lines = Text(
      " Poisson and determinantal line cluster processes were fitted by minimum contrast on the "
      "pair correlation of the projection along the axis, ",
      settings.share ? Text("with ", Percent(*settings.share), " of the points on lines")
                     : "and the share of points on lines by the A function",
      ". Intervals are from a parametric bootstrap with ", settings.simulations, " simulations.");
  if (models.fields.empty()) return lines;
  return lines +
         " Five Markov random fields for the positions along the axis were fitted by maximum "
         "pseudo-likelihood (Christoffersen et al., 2019). Each model was tested by the same "
         "envelope test, with no refit.";
}

}  // namespace

std::string ColumnVerdict(const PatternStudy& study, const ColumnSettings& settings,
                          const ColumnFinding& finding, ResultBuilder& result) {
  std::string verdict = AnswerOnColumns(study.noun(), settings, finding);
  if (!finding.models) return verdict;
  if (!finding.has_columns()) verdict += " What follows assumes that there are columns.";
  if (AreTooWide(*finding.models)) return verdict + " They are too wide to be measured or counted.";
  return Text(
      verdict,
      result.IsUsable("column_diameter")
          ? Text(" A column has a diameter of ", Stated(result.estimate("column_diameter")), ".")
          : " A column is no wider than the localization error.",
      CountInWords(study, finding.models->closer().fit, result),
      ModelSentences(*finding.models, result));
}

std::string ColumnMethods(const Subject& subject, const ColumnSettings& settings,
                          const ColumnFinding& finding) {
  const PatternStudy& study = subject.study;
  return Text(
      "Localizations were analysed with Unblink ", Version(), ". ", PointsInWords(subject),
      "Columns along ", AxesTried(settings, finding), " were sought in ",
      Rounded(study.observed.region.area() / 1e6, 3), " µm² and ",
      Rounded(study.observed.slab->thickness(), 3),
      " nm of z. The cylindrical K function (Møller et al., 2016) along the axis was compared with "
      "that across it, both as it was and after shrinking the axis ",
      Rounded(finding.stretch),
      " times to allow for the axial localization error. The p-value is from random changes of "
      "sign "
      "in blocks of the region, and allows for all cylinders and axes tried.",
      study.lags.shortest > 0
          ? Text(" To exclude leftover blinking, pair statistics used only molecules first seen at "
                 "least ",
                 study.lags.shortest, " frames apart.")
          : "",
      " Complete spatial randomness was tested by one global ",
      settings.order == CurveOrder::kRank ? "rank" : "extreme rank length",
      " envelope (Myllymäki et al., 2017) on L, G, F, J and the cylindrical K function, with ",
      settings.simulations, " simulations.", DensityMethods(study.observed),
      finding.models ? FitInWords(settings, *finding.models) : "", "\n",
      finding.models && !finding.models->fields.empty()
          ? "\nChristoffersen A. D., Møller J. and Christensen H. S. (2019). Modelling columnarity "
            "of pyramidal cells in the human cerebral cortex."
          : "",
      subject.linking ? "\nJensen L. G., Williamson D. J. and Hahn U. (2022). Semiparametric point "
                        "process modelling of blinking artifacts in PALM."
                      : "",
      "\nMøller J., Safavimanesh F. and Rasmussen J. G. (2016). The cylindrical K-function and "
      "Poisson line cluster point processes. Biometrika 103, 937-954."
      "\nMyllymäki M., Mrkvička T., Grabarnik P., Seijo H. and Hahn U. (2017). Global envelope "
      "tests for spatial processes. Journal of the Royal Statistical Society B 79, 381-404.");
}

}  // namespace unblink
