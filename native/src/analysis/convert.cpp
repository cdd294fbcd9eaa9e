#include "unblink/analysis/convert.h"

#include <cmath>

#include "analysis/run_analysis.h"
#include "base/text.h"
#include "table/columns/standard_table.h"

namespace unblink {
namespace {

void AddConverted(const Quantities& table, const ConvertOptions& options, Result& result,
                  Runner& /*runner*/) {
  result.tables.push_back({"table", StandardTable(table, options.numbers_only, result.warnings)});
  const Column::Numbers x = table.Values(Role::kX);
  const Column::Numbers y = table.Values(Role::kY);
  std::vector<std::size_t> nowhere;
  for (std::size_t row = 0; row < x.size(); ++row) {
    if (table.InChannel(row) && !std::isfinite(x[row] + y[row])) nowhere.push_back(row);
  }
  if (!nowhere.empty()) {
    result.warnings.push_back(Text("Kept ", Counted(nowhere.size(), "row"),
                                   " with a missing, NaN or infinite position. The first is on ",
                                   table.Place(nowhere.front()), "."));
  }
}

}  // namespace

Result Convert(const Table& table, const ConvertOptions& options) {
  return RunAnalysis("convert", table, options, {}, AddConverted);
}

}  // namespace unblink
