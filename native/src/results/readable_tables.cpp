#include "results/readable_tables.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/text.h"

namespace unblink {
namespace {

constexpr std::size_t kMostRows = 20;  // Nobody reads more on a page.

std::vector<std::vector<std::string>> CellsOf(const Table& table) {
  std::vector<std::vector<std::string>> rows(std::min(table.rows(), kMostRows) + 1);
  for (const Column& column : table.columns()) {
    rows.front().push_back(column.name);
    for (std::size_t row = 0; row + 1 < rows.size(); ++row) {
      if (const auto* numbers = std::get_if<Column::Numbers>(&column.values)) {
        rows[row + 1].push_back(std::isnan((*numbers)[row]) ? "-" : Digits((*numbers)[row]));
      } else {
        rows[row + 1].push_back(std::get<Column::Texts>(column.values)[row]);
      }
    }
  }
  return rows;
}

}  // namespace

std::string Digits(double value) {
  return Text(std::abs(value) >= 100 ? std::round(value) : Rounded(value, 3));
}

std::vector<ReadableTable> ReadableTables(const Result& result) {
  std::vector<ReadableTable> readable;
  for (const NamedTable& named : result.tables) {
    if (named.role == TableRole::kModels) {
      readable.push_back(
          {"Which model?",
           "The lower the contrast, the closer a model follows the pairs. It is ruled out if it is "
           "further off than the closest by more than chance (pairs_p is 0.01), or if it misses "
           "the "
           "numbers of neighbours (envelope_p is 0.05 or less). Each model defines size in its own "
           "way, but the diameters can be compared.",
           CellsOf(named.table)});
    } else if (named.name == "column_models") {
      constexpr std::size_t kMostColumns = 8;  // The figures of the spacing would not fit a page.
      ReadableTable table{
          "Which model of columns?",
          "The layout is how the columns lie, and the spacing how the molecules lie along one. A "
          "model is ruled out if either p-value is 0.05 or less. The table \"column_models\" also "
          "has the figures of each spacing.",
          CellsOf(named.table)};
      for (auto& row : table.rows) row.resize(std::min(row.size(), kMostColumns));
      readable.push_back(std::move(table));
    } else if (named.role == TableRole::kCells) {
      readable.push_back({"Cells that are outlined apart",
                          Text("Cells that touch share one outline. The table \"cells\" has all ",
                               named.table.rows(), ", and \"region\" their corners."),
                          CellsOf(named.table)});
    } else if (named.role == TableRole::kShortcuts) {
      readable.push_back(
          {"Shortcuts from other papers",
           "Each is often reported as the cluster size or count, and is biased. Beside "
           "the measured value stands what it means if the clusters have each shape.",
           CellsOf(named.table)});
    }
  }
  return readable;
}

}  // namespace unblink
