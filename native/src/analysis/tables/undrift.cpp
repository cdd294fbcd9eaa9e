#include "unblink/analysis/undrift.h"

#include <string>
#include <utility>
#include <vector>

#include "analysis/common/drift_presenter.h"
#include "analysis/common/entry.h"
#include "table/columns/standard_table.h"

namespace unblink {
namespace {

// NOLINTNEXTLINE(misc-const-correctness): the signature is that of Work.
void RunUndrift(const Session& session, UndriftOptions& options) {
  ResultBuilder& result = session.result;
  const DriftCorrection correction = CorrectDrift(session.table, session.runner);
  PresentDrift(correction, result);
  std::vector<std::string> notes;
  result.Add("localizations",
             StandardTable(Quantities(correction.table, options), /*numbers_only=*/false, notes),
             TableRole::kProduct);
  for (std::string& note : notes) result.Flag("conversion", std::move(note));
  result.SetVerdict(DriftVerdict(correction));
}

}  // namespace

Result Undrift(const Table& table, const UndriftOptions& options,
               const ProgressCallback& progress) {
  return RunAnalysis("undrift", RunUndrift, table, options, {progress});
}

CatalogueEntry UndriftEntry() {
  return TableEntry(
      {.name = "undrift",
       .summary = "Correct the drift, from beads or from the sample itself.",
       .table_help = "Localizations with x, y and frame, with any beads left in.",
       .result_help =
           "Returns the curve \"drift\", and the table \"localizations\": every row with "
           "ThunderSTORM's column names, at its corrected position. If the table cannot tell the "
           "drift, the verdict says so, and no row is moved."},
      RunUndrift);
}

}  // namespace unblink
