#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "analysis/common/entry.h"
#include "analysis/tables/declarations.h"
#include "data/table_camera.h"
#include "table/columns/standard_table.h"

namespace unblink {
namespace {

// NOLINTNEXTLINE(misc-const-correctness): the signature is that of Work.
void ConvertTable(const Session& session, ConvertOptions& options) {
  const Quantities& table = session.table;
  std::vector<std::string> notes;
  session.result.Add("table", StandardTable(table, options.numbers_only, notes));
  for (std::string& note : notes) session.result.Flag("conversion", std::move(note));
  if (CameraImageOf(table.table()).IsDisplaced()) {
    session.result.Flag(
        "conversion",
        "The positions do not count from the corner of the camera's image, or have other axes, and "
        "the converted table does not record that. With a selection that was drawn on that image, "
        "analyse the original file.");
  }
  const Column::Numbers x = table.Values(Role::kX);
  const Column::Numbers y = table.Values(Role::kY);
  std::vector<std::size_t> nowhere;
  for (std::size_t row = 0; row < x.size(); ++row) {
    if (table.IsTaken(row) && !std::isfinite(x[row] + y[row])) nowhere.push_back(row);
  }
  if (!nowhere.empty()) {
    session.result.Flag("conversion",
                        Text("Kept ", Counted(nowhere.size(), "row"),
                             " with a missing, NaN or infinite position. The first is on ",
                             table.Place(nowhere.front()), "."));
  }
}

}  // namespace

Result Convert(const Table& table, const ConvertOptions& options) {
  return RunAnalysis("convert", ConvertTable, table, options, {});
}

CatalogueEntry ConvertEntry() {
  return TableEntry(
      {.name = "convert",
       .summary = "Rewrite a table as ThunderSTORM CSV, in nm.",
       .table_help = "Any table with x and y.",
       .result_help = R"(Returns one table, "table", with ThunderSTORM's column names.)",
       .traits = {.writes_one_table = true}},
      ConvertTable);
}

}  // namespace unblink
