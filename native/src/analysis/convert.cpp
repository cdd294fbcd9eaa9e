#include "unblink/analysis/convert.h"

#include <cmath>
#include <utility>

#include "analysis/run_analysis.h"
#include "base/text.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

// The column under ThunderSTORM's name and in its unit, if it has a meaning there.
std::optional<Column> Standardized(const Quantities& table, std::size_t column) {
  const ColumnName& name = table.name(column);
  switch (name.role) {
    case Role::kX:
    case Role::kY:
    case Role::kZ:
    case Role::kUncertainty:
    case Role::kUncertaintyZ:
      if (table.Find(name.role) != column) return std::nullopt;
      return Column{
          name.role == Role::kUncertainty ? table.UncertaintyHeader() : Header(name.quantity, "nm"),
          table.Nanometres(column)};
    case Role::kPsfWidth:
      // With no unit of its own it could be in pixels, even beside positions in nm.
      if (name.unit.empty()) return std::nullopt;
      return Column{Header(name.quantity, "nm"), table.Nanometres(column)};
    case Role::kIntensity:
      if (table.Find(name.role) != column) return std::nullopt;
      return Column{Header("intensity", name.unit), table.Numbers(column)};
    case Role::kId:
    case Role::kFrame:
    case Role::kDetections:
      if (table.Find(name.role) != column) return std::nullopt;
      return Column{name.quantity, table.Numbers(column)};
    default:
      if (name.quantity != "offset" && name.quantity != "bkgstd") return std::nullopt;
      return Column{Header(name.quantity, name.unit), table.Numbers(column)};
  }
}

void AddConverted(const Quantities& quantities, const ConvertOptions& /*options*/, Result& result,
                  Runner& /*runner*/) {
  const Table& table = quantities.table();
  std::vector<Column> columns;
  std::vector<std::string> text_columns;
  for (std::size_t i = 0; i < table.columns().size(); ++i) {
    const Column& column = table.columns()[i];
    const Role role = quantities.name(i).role;
    const bool is_essential =
        role == Role::kX || role == Role::kY || role == Role::kFrame || role == Role::kUncertainty;
    if (!is_essential && std::holds_alternative<Column::Texts>(column.values)) {
      text_columns.push_back(Quoted(column.name));
    } else {
      try {
        columns.push_back(Standardized(quantities, i).value_or(column));
      } catch (const DataError& error) {
        if (is_essential) throw;
        columns.push_back(column);
        result.warnings.push_back(Text("A column was left as it is: ", error.what(), "."));
      }
      if (columns.back().name.empty()) columns.back().name = Text("column_", i + 1);
    }
  }
  if (!text_columns.empty()) {
    result.warnings.push_back(
        Text("ThunderSTORM imports only numbers, so these columns of text were left out: ",
             Joined(text_columns), "."));
  }
  const Column::Numbers x = quantities.Numbers(quantities.Require(Role::kX, "x"));
  const Column::Numbers y = quantities.Numbers(quantities.Require(Role::kY, "y"));
  std::vector<std::size_t> nowhere;
  for (std::size_t row = 0; row < x.size(); ++row) {
    if (!std::isfinite(x[row] + y[row])) nowhere.push_back(row);
  }
  if (!nowhere.empty()) {
    result.warnings.push_back(Text("Kept ", Counted(nowhere.size(), "row"),
                                   " with a missing, NaN or infinite position. The first is on ",
                                   quantities.Place(nowhere.front()), "."));
  }
  // The path guards the input against being overwritten by this table.
  result.tables.push_back({"table", Table(std::move(columns), {.path = table.source().path})});
}

}  // namespace

Result Convert(const Table& table, const ConvertOptions& options) {
  return RunAnalysis("convert", table, options, {}, AddConverted);
}

}  // namespace unblink
