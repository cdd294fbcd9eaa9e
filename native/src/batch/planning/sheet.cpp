#include "batch/planning/sheet.h"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "base/encoding.h"
#include "base/read_file.h"
#include "batch/planning/table_search.h"
#include "table/text/records.h"
#include "table/text/write_table.h"
#include "unblink/analysis/batch.h"

namespace unblink {
namespace {

namespace fs = std::filesystem;

std::string KeyOf(std::string_view header) {
  std::string key = Lowercase(Trim(header));
  std::ranges::replace_if(key, [](char letter) { return letter == '-' || letter == ' '; }, '_');
  return key;
}

char DelimiterOf(std::string_view text) {
  text = Trim(text);
  const std::string_view header = text.substr(0, text.find('\n'));
  return std::ranges::max({',', ';', '\t'}, {},
                          [&](char delimiter) { return std::ranges::count(header, delimiter); });
}

Sheet::Row RowOf(const RecordReader& reader, const std::vector<std::string>& keys,
                 const fs::path& path) {
  Sheet::Row row{Text(PathText(path), ", line ", reader.line())};
  for (std::size_t i = 0; i < reader.cells().size(); ++i) {
    const std::string_view cell = Trim(WithoutFormulaGuard(reader.cells()[i]));
    if (cell.empty()) continue;
    if (i >= keys.size() || keys[i].empty())
      throw DataError(row.place + " has a cell under no header. Put lists in quotes");
    row.cells[keys[i]] = cell;
  }
  if (!row.cells.empty() && !row.cells.contains("table"))
    throw DataError(row.place + " names no table");
  return row;
}

Sheet SheetOfFolder(const fs::path& folder) {
  Sheet sheet;
  for (const fs::path& table : TablesBelow(folder)) {
    const fs::path within = table.lexically_relative(folder);
    sheet.rows.push_back({.cells = {{"table", PathText(table)}}});
    if (within.has_parent_path()) sheet.rows.back().cells["condition"] = PathText(*within.begin());
  }
  if (sheet.rows.empty()) throw DataError(PathText(folder) + " holds no tables");
  return sheet;
}

}  // namespace

Sheet ReadSheet(const fs::path& path) {
  constexpr std::uint64_t kLargestBytes = 100'000'000;
  Runner runner;
  const std::string text =
      DecodeText(ReadFile(path, kLargestBytes, runner)).value_or(DecodedText()).text;
  RecordReader reader(text, DelimiterOf(text));
  Sheet sheet;
  while (sheet.keys.empty() && reader.Next()) {
    for (std::size_t i = 0; i < FilledWidth(reader.cells()); ++i)
      sheet.keys.push_back(KeyOf(reader.cells()[i]));
  }
  if (std::ranges::count(sheet.keys, "table") == 0) {
    throw DataError(PathText(path) + R"( must be CSV, with a header that has the column "table")");
  }
  for (const std::string& key : sheet.keys) {
    if (!key.empty() && std::ranges::count(sheet.keys, key) > 1)
      throw DataError(Text(PathText(path), " has the column ", Quoted(key), " twice"));
  }
  while (reader.Next()) {
    if (Sheet::Row row = RowOf(reader, sheet.keys, path); !row.cells.empty())
      sheet.rows.push_back(std::move(row));
  }
  std::erase(sheet.keys, "");
  return sheet;
}

Table DraftSheet(const fs::path& folder_or_sheet) {
  std::error_code ignored;
  const fs::path given = fs::absolute(folder_or_sheet, ignored);
  Sheet sheet = fs::is_directory(given, ignored) ? SheetOfFolder(given) : ReadSheet(given);
  std::vector<std::string> keys(kSheetLabels.begin(), kSheetLabels.end() - 1);
  keys.emplace_back("roi");
  for (const std::string& key : sheet.keys) PlaceIn(keys, key);
  std::vector<Column> columns;
  for (const std::string& key : keys) {
    const bool is_of_files = key == "table" || std::ranges::count(kFileKeys, key) > 0;
    Column::Texts cells;
    for (Sheet::Row& row : sheet.rows) {
      const std::string& cell = row.cells[key];
      const bool is_path = is_of_files && !cell.empty() && !cell.starts_with('{');
      cells.push_back(is_path ? PathText(given.parent_path() / PathOfText(cell)) : cell);
    }
    columns.push_back({key, std::move(cells)});
  }
  return Table(std::move(columns));
}

}  // namespace unblink
