#include "table/write_table.h"

#include "base/staged_files.h"
#include "base/text.h"

namespace unblink {
namespace {

// A spreadsheet would run such a cell as a formula, quoted or not. Apostrophes in front count too,
// so that taking one off always gives back the text.
bool NeedsGuard(std::string_view text) {
  const std::size_t first = text.find_first_not_of('\'');
  return first != std::string_view::npos && text.find_first_of("=+-@\t\r", first) == first;
}

void AppendText(std::string& csv, std::string_view text) {
  csv += '"';
  if (NeedsGuard(text)) csv += '\'';
  for (const char letter : text) csv.append(letter == '"' ? 2 : 1, letter);
  csv += '"';
}

}  // namespace

std::string_view WithoutFormulaGuard(std::string_view cell) {
  return cell.starts_with('\'') && NeedsGuard(cell) ? cell.substr(1) : cell;
}

void WriteCsv(const Table& table, std::ostream& stream, Runner& runner) {
  constexpr std::size_t kBufferSize = 250000;
  std::string csv;
  const auto append_line = [&](const auto& append_cell) {
    for (const Column& column : table.columns()) {
      if (&column != &table.columns().front()) csv += ',';
      append_cell(column);
    }
    csv += '\n';
  };
  append_line([&](const Column& column) { AppendText(csv, column.name); });
  for (std::size_t row = 0; row < table.rows() && stream; ++row) {
    append_line([&](const Column& column) {
      if (const auto* numbers = std::get_if<Column::Numbers>(&column.values)) {
        AppendNumber(csv, (*numbers)[row]);
      } else {
        AppendText(csv, std::get<Column::Texts>(column.values)[row]);
      }
    });
    if (csv.size() < kBufferSize) continue;
    stream << csv;
    csv.clear();
    runner.Report(static_cast<double>(row) / static_cast<double>(table.rows()));
  }
  stream << csv;
}

void WriteTable(const Table& table, const std::filesystem::path& path,
                const ProgressCallback& progress) {
  Runner runner(progress);
  runner.BeginStage("Writing");
  StagedFiles files(table.source().path);
  files.Add(path, [&](std::ostream& stream) { WriteCsv(table, stream, runner); });
  files.Commit();
}

}  // namespace unblink
