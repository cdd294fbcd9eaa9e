#include "table/text/write_table.h"

#include <algorithm>

#include "base/checksum.h"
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

template <class AppendCell>
void AppendLine(std::string& csv, const Table& table, const AppendCell& append_cell) {
  for (const Column& column : table.columns()) {
    if (&column != &table.columns().front()) csv += ',';
    append_cell(column);
  }
  csv += '\n';
}

std::string RowsAsCsv(const Table& table, std::size_t begin, std::size_t end) {
  std::string csv;
  for (std::size_t row = begin; row < end; ++row) {
    AppendLine(csv, table, [&](const Column& column) {
      if (const auto* numbers = std::get_if<Column::Numbers>(&column.values)) {
        AppendNumber(csv, (*numbers)[row]);
      } else {
        AppendText(csv, std::get<Column::Texts>(column.values)[row]);
      }
    });
  }
  return csv;
}

}  // namespace

std::string_view WithoutFormulaGuard(std::string_view cell) {
  return cell.starts_with('\'') && NeedsGuard(cell) ? cell.substr(1) : cell;
}

std::uint32_t WriteCsv(const Table& table, std::ostream& stream, Runner& runner) {
  std::string header;
  AppendLine(header, table, [&](const Column& column) { AppendText(header, column.name); });
  stream << header;
  std::uint32_t crc = Crc32(header);
  const std::size_t rows_per_page = 1 + 30'000 / (table.columns().size() + 1);
  std::vector<std::string> pages(16);
  for (std::size_t first = 0; first < table.rows() && stream;
       first += pages.size() * rows_per_page) {
    runner.Report(static_cast<double>(first) / static_cast<double>(table.rows()));
    const std::size_t rows = std::min(table.rows() - first, pages.size() * rows_per_page);
    pages.resize((rows + rows_per_page - 1) / rows_per_page);
    runner.ForEach(pages.size(), [&](std::size_t page) {
      pages[page] = RowsAsCsv(table, first + page * rows_per_page,
                              first + std::min((page + 1) * rows_per_page, rows));
    });
    for (const std::string& page : pages) {
      stream << page;
      crc = Crc32(page, crc);
    }
  }
  return crc;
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
