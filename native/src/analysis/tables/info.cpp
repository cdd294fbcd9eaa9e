#include "unblink/analysis/info.h"

#include <array>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/common/entry.h"
#include "analysis/common/selection_presenter.h"
#include "data/table_rows.h"

namespace unblink {
namespace {

using enum Role;

struct Meaning {
  Role role;
  std::string_view label;
  std::string_view when_missing;  // If empty, a missing column is not worth a line.
};

constexpr std::array<Meaning, 9> kMeanings = {{
    {kX, "x"},
    {kY, "y"},
    {kZ, "z"},
    {kFrame, "Frame", "none, so blinking cannot be measured"},
    {kUncertainty, "Uncertainty", "none, so one value for all rows will be estimated"},
    {kUncertaintyZ, "Uncertainty of z"},
    {kIntensity, "Intensity"},
    {kDetections, "Detections per row"},
    {kChannel, "Channel"},
}};

std::string ColumnText(const Quantities& table, Role role, const ColumnChoice& choice) {
  std::string text = Quoted(table.header(choice.column));
  if (choice.second) {
    text = Text(
        choice.derivation == Derivation::kRootMeanSquare ? "the root mean square of " : "from ",
        text, " and ", Quoted(table.header(*choice.second)));
  }
  if (role == kChannel) return Text(text, ", with ", table.channels().List());
  if (role == kFrame) {
    return table.format().program->frames_from_zero ? text + ", plus 1 since it counts from 0"
                                                    : text;
  }
  if (choice.unit == "px" && table.pixel_size()) {
    return Text(text, ", in pixels of ", table.pixel_size().value_or(0), " nm");
  }
  if (choice.unit.empty()) return text;
  const bool is_assumed = table.is_unit_assumed() && table.format().units[choice.column].empty();
  return Text(text, is_assumed ? ", taken to be in " : ", in ", choice.unit);
}

bool IsShown(const Format& format, std::size_t column) {
  const auto id = format.columns.find(kId);
  return format.IsUsed(column) && (id == format.columns.end() || id->second.column != column);
}

std::string Understanding(const Quantities& table) {
  std::vector<std::string> lines;
  if (!table.table().source().form.empty()) lines.push_back("File: " + table.table().source().form);
  lines.push_back(table.format().program == &UnknownProgram()
                      ? "Columns: found by their names"
                      : Text("Columns: those of ", table.format().program->name));
  for (const Meaning& meaning : kMeanings) {
    if (const auto choice = table.Find(meaning.role)) {
      lines.push_back(Text(meaning.label, ": ", ColumnText(table, meaning.role, *choice)));
    } else if (!meaning.when_missing.empty()) {
      lines.push_back(Text(meaning.label, ": ", meaning.when_missing));
    }
  }
  std::vector<std::string> others;
  for (std::size_t i = 0; i < table.table().columns().size(); ++i) {
    if (!IsShown(table.format(), i)) others.push_back(table.header(i));
  }
  if (!others.empty()) lines.push_back("Kept but not used: " + Abridged(others, 40, Quoted));
  if (FirstMergedRow(table)) {
    lines.emplace_back(
        "The rows are already merged. Molecules and clustering can be measured, but not the rates "
        "of blinking.");
  }
  return Joined(lines, "\n");
}

void AddRanges(const Session& session) {
  const Quantities& table = session.table;
  const auto add = [&](EstimateName name, double value, const char* unit = "") {
    session.result.Add(MakeEstimate(name, Exactly(value), Origin::kMeasured, unit));
  };
  const auto [rows, unusable] = ReadRows(table, session.runner);
  PresentUnusableRows(table, unusable, session.result);
  add("usable_rows", static_cast<double>(rows.size()));
  if (table.Find(kFrame)) {
    add("frame_min", rows.front().frame);
    add("frame_max", rows.back().frame);
  }
  const Rectangle box = BoundingBox(rows);
  add("x_min", box.x0, "nm");
  add("x_max", box.x1, "nm");
  add("y_min", box.y0, "nm");
  add("y_max", box.y1, "nm");
  if (table.Find(kUncertainty)) add("median_uncertainty", MedianUncertainty(rows), "nm");
}

void DescribeTable(const Session& session, TableOptions& /*options*/) {
  ResultBuilder& result = session.result;
  result.SetVerdict(Understanding(session.table));
  result.Add(MakeEstimate("rows", Exactly(static_cast<double>(session.table.table().rows())),
                          Origin::kMeasured));
  try {
    AddRanges(session);
  } catch (const DataError& error) {
    // What was understood helps most when the table cannot be analysed.
    result.Flag("cannot_analyse",
                Text("The table cannot be analysed as it is: ", error.what(), "."));
  }
}

}  // namespace

Result Info(const Table& table, const TableOptions& options) {
  return RunAnalysis("info", DescribeTable, table, options, {});
}

CatalogueEntry InfoEntry() {
  return TableEntry(
      {.name = "info",
       .summary = "Say how a table is understood: format, columns, units and channels.",
       .table_help = "Any table with x and y.",
       .result_help = "The verdict says that. The estimates are the table's row count and ranges.",
       .traits = {.only_describes = true}},
      DescribeTable);
}

}  // namespace unblink
