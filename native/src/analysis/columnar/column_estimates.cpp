#include "analysis/columnar/column_estimates.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "analysis/columnar/tested_models.h"
#include "results/columnar_vocabulary.h"
#include "stages/bootstrap_interval.h"

namespace unblink {
namespace {

using namespace columnar;
using ColumnEstimate = Listed<kColumnarEstimates>;
using ColumnDiagnostic = Listed<kColumnarDiagnostics>;

struct LineQuantity {
  ColumnEstimate name;
  const char* unit;
  ModelQuantity of;
};

// `area` is the volume over its length along the axis.
std::vector<LineQuantity> LineQuantities(double area, double error) {
  const auto size = [error](const PointModel& model) { return SizeWithoutError(model, error); };
  return {{"column_count", "", [area](const PointModel& m) { return m.cluster_density * area; }},
          {"column_density", "1/nm^2", &PointModel::cluster_density},
          {"column_diameter", "nm",
           [size](const PointModel& m) { return m.shape.WithSize(1).Diameter() * size(m); }},
          {"column_size", "nm", size},
          {"molecules_per_column", "", &PointModel::molecules_per_cluster},
          {"column_fraction", "", &PointModel::clustered_share}};
}

// The closer kind of lines gives the value. The interval takes in the other's too, unless the pairs
// rule that out.
Interval OverBothKinds(const ModelQuantity& quantity, const ColumnModels& models) {
  Interval both = Exactly(quantity(models.closer().fit.section));
  for (const LineModel& lines : models.lines) {
    if (lines.pairs_p_value <= kTestLevel) continue;
    const Interval own = SpreadOf(quantity, lines.fit.section, lines.refits).interval;
    both = {both.value, std::min(both.low, own.low), std::max(both.high, own.high)};
  }
  return both;
}

void PresentLines(const PatternStudy& study, const ColumnSettings& settings,
                  const ColumnFinding& finding, ResultBuilder& result) {
  const ObservedPattern& observed = study.observed;
  const double area = observed.region.area() * observed.slab->thickness() / finding.length;
  for (const auto& [name, unit, of] : LineQuantities(area, finding.error_across)) {
    std::optional<Interval> interval;
    if (finding.models) interval = OverBothKinds(of, *finding.models);
    const bool is_share = name->scale == Scale::kShare;
    if (interval && is_share) interval->high = std::min(interval->high, 1.0);
    result.Add(MakeEstimate(*name, interval,
                            is_share && settings.share ? Origin::kGiven : Origin::kFitted, unit));
  }
  result.Add(MakeEstimate(*ColumnEstimate("column_length"), Exactly(finding.length),
                          Origin::kMeasured, "nm"));
}

// From the root mean square error of the refits' logarithms, which takes in their bias.
Interval FieldInterval(const FieldModel& model,
                       const std::function<double(const MarkovField&)>& of) {
  // Tuned: without it, 86% of intervals held the truth in simulations of the paper's two layers.
  constexpr double kWidening = 1.35;
  const double value = of(model.fit.field);
  if (value == 0) return Exactly(0);
  double squares = 0;
  for (const MarkovField& refit : model.refits) squares += std::pow(std::log(of(refit) / value), 2);
  return LogInterval(value,
                     kWidening * std::sqrt(squares / static_cast<double>(model.refits.size())));
}

void PresentField(const FieldModel& model, ResultBuilder& result) {
  // The smallest distance can only lie above the true hard core.
  Interval core = FieldInterval(model, &MarkovField::hard_core);
  core.high = core.value;
  result.Add(MakeEstimate(*ColumnEstimate("hard_core"), core, Origin::kFitted, "nm"));
  const auto add = [&](ColumnEstimate name, Interaction MarkovField::* region,
                       double Interaction::* part) {
    result.Add(MakeEstimate(
        *name, FieldInterval(model, [&](const MarkovField& field) { return field.*region.*part; }),
        Origin::kFitted, part == &Interaction::factor ? "" : "nm"));
  };
  add("near_factor", &MarkovField::near, &Interaction::factor);
  add("near_radius", &MarkovField::near, &Interaction::radius);
  add("near_reach", &MarkovField::near, &Interaction::reach);
  add("far_factor", &MarkovField::far, &Interaction::factor);
  add("far_radius", &MarkovField::far, &Interaction::radius);
  add("far_reach", &MarkovField::far, &Interaction::reach);
}

void PresentDoubtsOfLines(const PatternStudy& study, const ColumnFinding& finding,
                          const ColumnModels& models, ResultBuilder& result) {
  // A judgement: a share that is open by this factor leaves the count open by its square.
  constexpr double kOpenShare = 5;
  const PointModel& section = models.closer().fit.section;
  if (!finding.has_columns()) {
    result.Flag(*ColumnDiagnostic("columns_assumed"),
                "The test finds no columns. They were fitted as asked, and round clusters or "
                "chance can give such a fit too.");
  }
  if (!study.of_molecules) {
    result.Flag(*ColumnDiagnostic("column_counts_of_rows"),
                "The rows have no frames by which to join repeats, so the counts are of "
                "localizations, and repeats bias them. If each row is one molecule or cell, set "
                "rows to molecules.");
  }
  if (const Estimate& share = result.estimate("column_fraction");
      share.low && share.high > kOpenShare * *share.low) {
    result.Flag(*ColumnDiagnostic("column_share_unknown"),
                "The columns are too faint to tell what share of the molecules is in them, and so "
                "how many they are. If you know that share, give column_fraction.");
  }
  if (AreTooWide(models)) {
    result.Flag(*ColumnDiagnostic("columns_too_wide"),
                Text("The columns are too wide to be measured at distances up to ",
                     Rounded(models.pairs.edges.maxCoeff()), " nm. Raise max_r."));
  } else if (section.shape.size <= finding.error_across) {
    result.Flag(*ColumnDiagnostic("columns_unresolved"),
                Text("The columns are no wider than the localization error of ",
                     Rounded(finding.error_across), " nm, so their width cannot be told."));
  }
}

void PresentDoubtsOfTests(const ColumnModels& models, ResultBuilder& result) {
  const std::vector<TestedModel> tested = TestedModels(models);
  result.Add(MakeEstimate(*ColumnEstimate("column_fit_p_value"),
                          Exactly(BestOf(tested).test->p_value), Origin::kMeasured));
  if (!BestOf(tested).is_kept()) {
    result.Flag(*ColumnDiagnostic("column_models_ruled_out"),
                "The data rule out every model of columns, so the figures are only rough. The "
                "models take columns to be straight, alike and as long as the sample. Shorter ones "
                "are more numerous than the count says.");
  }
  if (std::ranges::any_of(tested, [](const TestedModel& model) {
        return model.is_kept() &&
               (model.field == nullptr || model.field->field.shape == FieldShape::kHardCore);
      })) {
    result.Flag(*ColumnDiagnostic("no_spacing_in_columns"),
                "The data need no attraction or repulsion along the columns, so the figures for "
                "near and far neighbours say nothing.");
  } else if (!tested.back().is_kept()) {
    result.Flag(*ColumnDiagnostic("spacing_ruled_out"),
                "The model with near and far neighbours is ruled out, so its figures are only "
                "rough.");
  }
}

}  // namespace

void PresentColumnEstimates(const PatternStudy& study, const ColumnSettings& settings,
                            const ColumnFinding& finding, ResultBuilder& result) {
  result.Add(MakeEstimate(*ColumnEstimate("column_p_value"), Exactly(finding.test.p_value),
                          Origin::kMeasured));
  PresentLines(study, settings, finding, result);
  const Vector& axis = finding.test.basis.axis;
  const Origin of_axis = settings.axis ? Origin::kGiven : Origin::kChosen;
  result.Add(MakeEstimate(*ColumnEstimate("column_axis_x"), Exactly(axis.x), of_axis));
  result.Add(MakeEstimate(*ColumnEstimate("column_axis_y"), Exactly(axis.y), of_axis));
  result.Add(MakeEstimate(*ColumnEstimate("column_axis_z"), Exactly(axis.z), of_axis));
  if (!finding.models) return;
  const ColumnModels& models = *finding.models;
  result.RecordFit("columns", models.closer().fit.converged);
  PresentDoubtsOfLines(study, finding, models, result);
  if (models.fields.empty()) return;
  PresentField(models.fields.back(), result);
  PresentDoubtsOfTests(models, result);
}

void PresentTrueColumns(const PointModel& section, double length, double volume,
                        ResultBuilder& result) {
  for (const auto& [name, unit, of] : LineQuantities(volume / length, 0))
    result.Add(MakeEstimate(*name, Exactly(of(section)), Origin::kSimulated, unit));
  result.Add(
      MakeEstimate(*ColumnEstimate("column_length"), Exactly(length), Origin::kSimulated, "nm"));
}

}  // namespace unblink
