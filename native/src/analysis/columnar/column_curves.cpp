#include "analysis/columnar/column_curves.h"

#include <limits>
#include <numbers>
#include <utility>
#include <vector>

#include "analysis/clustering/envelope_presenter.h"
#include "analysis/columnar/tested_models.h"
#include "results/columnar_vocabulary.h"
#include "results/columns.h"

namespace unblink {
namespace {

using namespace columnar;
using Eigen::ArrayXd;
using ColumnCurve = Listed<kColumnarCurves>;

Table TableOfBand(std::vector<Column> arguments, const EnvelopeBand& band, const ArrayXd& scale,
                  const ArrayXd& trend) {
  arguments.push_back(ColumnOf("estimate", band.observed / scale - trend));
  arguments.push_back(ColumnOf("theory", band.mean / scale - trend));
  arguments.push_back(ColumnOf("low", band.low / scale - trend));
  arguments.push_back(ColumnOf("high", band.high / scale - trend));
  return Table(std::move(arguments));
}

Curve MapOf(ColumnCurve name, const Cylinders& cylinders, const EnvelopeTest& test) {
  const auto& [basis, radii, reaches] = cylinders;
  const ArrayXd r = radii.values().tail(radii.steps).replicate(reaches.steps, 1);
  const ArrayXd t =
      reaches.values().tail(reaches.steps).transpose().replicate(radii.steps, 1).reshaped();
  return MakeCurve(*name, TableOfBand({ColumnOf("r", r), ColumnOf("t", t)}, test.bands.back(),
                                      2 * std::numbers::pi * r.square() * t, 0 * r));
}

void PresentFunctionsOfFit(const EnvelopeTest& test, ResultBuilder& result) {
  for (std::size_t i = 0; const SummaryFunction function : kJoinedFunctions) {
    const EnvelopeBand& band = test.bands[i++];
    result.Add(CurveOfEnvelope(
        function, NullHypothesis::kFittedModel,
        TableOfBand({ColumnOf("r", band.radii)}, band, ArrayXd::Ones(band.radii.size()),
                    band.radii * (function == SummaryFunction::kL ? 1 : 0))));
  }
}

Curve PairsOf(const ColumnModels& models) {
  const auto& [edges, counts, of_chance, density] = models.pairs;
  return MakeCurve(
      *ColumnCurve("column_pairs"),
      CurveOverDistance(edges.head(counts.size()) + Steps(edges) / 2, counts / of_chance,
                        PairCorrelationOf(models.closer().fit.section, edges)));
}

Table TableOfModels(const std::vector<TestedModel>& tested, double error) {
  constexpr double kNone = std::numeric_limits<double>::quiet_NaN();
  std::vector<Column> columns;
  const auto add_text = [&](const char* name, const auto& of) {
    Column::Texts texts;
    for (const TestedModel& model : tested) texts.emplace_back(of(model));
    columns.push_back({name, std::move(texts)});
  };
  const auto add = [&](const char* name, const auto& of) {
    columns.push_back(ColumnOver(name, tested, of));
  };
  const auto add_region = [&](const std::string& name, Interaction MarkovField::* region) {
    for (const auto& [suffix, part] : {std::pair{"_factor", &Interaction::factor},
                                       {"_radius [nm]", &Interaction::radius},
                                       {"_reach [nm]", &Interaction::reach}}) {
      columns.push_back(ColumnOver(name + suffix, tested, [&](const TestedModel& model) {
        if (model.field == nullptr) return kNone;
        const Interaction& own = model.field->field.*region;
        return own.radius > 0 && own.*part > 0 ? own.*part : kNone;
      }));
    }
  };
  using Model = const TestedModel&;
  add_text("layout", [](Model m) { return m.layout; });
  add_text("spacing", [](Model m) { return m.spacing; });
  add_text("outcome", [](Model m) { return m.is_kept() ? "kept" : "ruled out"; });
  add("envelope_p", [](Model m) { return m.test->p_value; });
  add("pairs_p", [](Model m) { return m.lines->pairs_p_value; });
  add("size [nm]", [&](Model m) { return SizeWithoutError(m.lines->fit.section, error); });
  add("molecules", [](Model m) { return m.lines->fit.section.molecules_per_cluster; });
  add("in_columns", [](Model m) { return m.lines->fit.section.clustered_share; });
  add("hard_core [nm]",
      [](Model m) { return m.field != nullptr ? m.field->field.hard_core : kNone; });
  add_region("near", &MarkovField::near);
  add_region("far", &MarkovField::far);
  add("log_ratio", [](Model m) { return m.field != nullptr ? m.field->log_ratio : kNone; });
  return Table(std::move(columns));
}

}  // namespace

void PresentColumnCurves(const ColumnFinding& finding, ResultBuilder& result) {
  const ColumnTest& test = finding.test;
  const ArrayXd ones = ArrayXd::Ones(test.radii.size());
  result.Add(MakeCurve(*ColumnCurve("column_scores"),
                       Table({ColumnOf("r", test.radii), ColumnOf("estimate", test.scores),
                              ColumnOf("theory", 0 * ones),
                              ColumnOf("low", std::min(test.scores.minCoeff(), 0.0) * ones),
                              ColumnOf("high", test.critical_score * ones)})));
  result.Add(MapOf("cylindrical_K", finding.cylinders, finding.of_random));
  if (!finding.models) return;
  result.Add(PairsOf(*finding.models));
  const std::vector<TestedModel> tested = TestedModels(*finding.models);
  if (tested.empty()) return;
  result.Add(MapOf("fit_cylindrical_K", finding.cylinders, *BestOf(tested).test));
  PresentFunctionsOfFit(*BestOf(tested).test, result);
  result.Add(NamedTable{"column_models", TableOfModels(tested, finding.error_across)});
}

}  // namespace unblink
