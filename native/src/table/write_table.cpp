#include "table/write_table.h"

#include "base/staged_files.h"
#include "base/text.h"

namespace unblink {
namespace {

void AppendText(std::string& csv, std::string_view text) {
  csv += '"';
  // A spreadsheet would run such a cell as a formula, quoted or not.
  if (text.find_first_of("=+-@\t\r") == 0) csv += '\'';
  for (const char letter : text) csv.append(letter == '"' ? 2 : 1, letter);
  csv += '"';
}

}  // namespace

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
