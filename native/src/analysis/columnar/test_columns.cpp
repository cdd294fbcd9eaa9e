#include <cstdint>

#include "analysis/clustering/settings.h"
#include "analysis/columnar/column_curves.h"
#include "analysis/columnar/column_estimates.h"
#include "analysis/columnar/column_prose.h"
#include "analysis/columnar/declarations.h"
#include "analysis/columnar/entries.h"

namespace unblink {
namespace {

// Judgements that keep a run short. The tests hold their level with any of these numbers.
int UsualSimulations(double points) {
  if (points <= 2000) return 99;
  return points <= 5000 ? 39 : 19;
}

void RunTestColumns(const Session& session, TestColumnsOptions& resolved) {
  const auto& [table, invocation, runner, result] = session;
  if (resolved.dimensions != 3)
    throw OptionError("columns are sought in three dimensions, so dimensions must be 3");
  columnar::ColumnSettings settings;
  if (resolved.axis) settings.axis = DirectionOfAxis(*resolved.axis);
  const Subject subject =
      FindSubject(session, resolved, resolved.density_scale, /*may_be_sparse=*/false);
  const PatternStudy& study = subject.study;
  if (!study.observed.slab) {
    table.Fail(Text("the ", study.noun(),
                    "s lie on a thin sheet, which leaves no room for columns. Study them in two "
                    "dimensions, with analyze"));
  }
  settings.share = resolved.column_fraction;
  settings.simulations = resolved.simulations.value_or(UsualSimulations(study.observed.count()));
  settings.only_lines = resolved.skip_comparison;
  settings.seed = static_cast<std::uint64_t>(resolved.seed);
  settings.order = EnvelopeOf(resolved, "L", settings.simulations).order;
  settings.assumes_columns = resolved.assume_columns;
  resolved.simulations = settings.simulations;
  const columnar::ColumnFinding finding = StudyColumns(study, settings, runner);

  PresentColumnEstimates(study, settings, finding, result);
  PresentColumnCurves(finding, result);
  // The report draws the rows, whether or not they were linked.
  if (!subject.linking) result.Add("localizations", Table(table.table().columns()));
  result.SetVerdict(ColumnVerdict(study, settings, finding, result));
  result.SetMethods(ColumnMethods(subject, settings, finding));
}

}  // namespace

Result TestColumns(const Table& table, const TestColumnsOptions& options,
                   const ProgressCallback& progress) {
  return RunAnalysis("test-columns", RunTestColumns, table, options, {progress});
}

CatalogueEntry TestColumnsEntry() {
  return TableEntry(
      {.name = "test-columns",
       .summary = "Are there columns? Test for them in 3D, and count and measure them.",
       .table_help = "Localizations with x, y and z, best with frames; or molecules or cells.",
       .result_help =
           "Returns the estimate \"column_p_value\" and the map \"cylindrical_K\". If there are "
           "columns, it adds their number, diameter and molecules, and the table "
           "\"column_models\". Writing the result adds report.html.",
       .traits = {.subject = Group::kColumns, .fits_blinking = true, .has_report = true}},
      RunTestColumns);
}

}  // namespace unblink
