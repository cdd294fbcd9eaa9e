#include "table/text/header_search.h"

#include <algorithm>
#include <array>
#include <optional>
#include <tuple>
#include <utility>

#include "base/numbers.h"
#include "base/text.h"
#include "table/columns/formats.h"
#include "table/table_limits.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

constexpr std::array kDelimiters = {',', '\t', ';', '|', ' '};
constexpr int kLongestTitle = 200;

std::vector<std::string> HeaderOf(const RecordReader& reader) {
  std::vector<std::string> header(reader.cells().begin(), reader.cells().end());
  // NumPy writes its header as a comment.
  if (header.front().starts_with('#') && header.front() != "#") {
    header.front() = std::string(Trim(std::string_view(header.front()).substr(1)));
  }
  if (reader.delimiter() != ' ') return header;
  std::vector<std::string> joined;
  for (const std::string& word : header) {
    if (!joined.empty() && (word.starts_with('[') || word.starts_with('('))) {
      joined.back() += " " + word;
    } else if (word != "#") {
      joined.push_back(word);
    }
  }
  return joined;
}

Layout HeadedBy(const RecordReader& reader) { return {HeaderOf(reader), reader, reader.line()}; }

bool IsNumber(std::string_view cell) {
  return !cell.empty() && cell != "-" && (ParseNumber(cell, '.') || ParseNumber(cell, ','));
}

std::size_t CountNumbers(const RecordReader& reader) {
  return static_cast<std::size_t>(std::ranges::count_if(reader.cells(), IsNumber));
}

bool NamesPositions(const RecordReader& reader) {
  if (FilledWidth(reader.cells()) > 2 * kMostColumns) return false;
  std::vector<std::string> header = HeaderOf(reader);
  header.resize(FilledWidth(header));
  return RecogniseFormat(header).has_positions();
}

// Origin and some spreadsheets give the units in a row of their own, under the names. Below
// names that are not known, only a unit of length tells that row from a header under a title.
bool TakeUnitsRow(Layout& layout, bool are_names_known) {
  RecordReader below = layout.rows;
  if (!below.Next() || below.cells().size() > layout.header.size()) return false;
  std::vector<std::string> header = layout.header;
  bool has_length = false;
  for (std::size_t i = 0; i < below.cells().size(); ++i) {
    std::string_view unit = below.cells()[i];
    if (unit.size() > 1 && (unit.front() == '[' || unit.front() == '('))
      unit = unit.substr(1, unit.size() - 2);
    if (unit.empty() || unit == "-") continue;
    if (IsNumber(unit)) return false;
    // Metres and mm are taken too, so as to be refused by name.
    const std::string spelt = ParseColumnName(Header("", unit)).unit;
    has_length = has_length || spelt == "px" || (spelt.ends_with('m') && spelt.size() <= 3);
    if (ParseColumnName(header[i]).unit.empty()) header[i] = Header(header[i], unit);
  }
  const bool fits = below.cells().size() == header.size() && !NamesPositions(below);
  if (!has_length && !(are_names_known && fits)) return false;
  layout.header = std::move(header);
  layout.rows = std::move(below);
  return true;
}

// A title can name x and y too. Then the real header follows, or a line cut at another delimiter.
std::optional<Layout> ByNames(std::string_view text, const std::string& file) {
  std::optional<Layout> doubtful;
  for (const char delimiter : kDelimiters) {
    RecordReader reader(text, delimiter);
    std::size_t numbers_above = 0;
    for (int record = 0; record < kLongestTitle && reader.Next(); ++record) {
      const std::size_t above = std::exchange(numbers_above, CountNumbers(reader));
      if (!NamesPositions(reader)) continue;
      if (above == reader.cells().size()) {
        throw DataError(Text(file, ", line ", reader.line(),
                             ": the header stands below rows of numbers. Move it to the top"));
      }
      Layout layout = HeadedBy(reader);
      TakeUnitsRow(layout, true);
      RecordReader below = layout.rows;
      bool goes_on = below.Next();
      while (goes_on && below.cells().front().starts_with('#') && !NamesPositions(below))
        goes_on = below.Next();
      if (!goes_on || CountNumbers(below) >= 2) return layout;
      if (!doubtful && !NamesPositions(below)) doubtful = std::move(layout);
    }
  }
  return doubtful;
}

// A guess at where the rows begin, with how well it explains them.
struct Guess {
  Layout layout;
  std::tuple<bool, double> merit;
};

bool BeginsRows(const RecordReader& reader) {
  RecordReader below = reader;
  return CountNumbers(reader) >= 2 && !reader.cells().front().starts_with('#') &&
         (!below.Next() ||
          (CountNumbers(below) >= 2 && below.cells().size() == reader.cells().size()));
}

// The header, if any, is the line of words just above the first rows.
std::optional<Guess> ByRows(std::string_view text, char delimiter) {
  RecordReader two_above(text, delimiter);
  RecordReader above = two_above;
  RecordReader row = above;
  for (int record = 0; record < kLongestTitle && row.Next(); ++record) {
    if (!BeginsRows(row)) {
      two_above = std::exchange(above, row);
      continue;
    }
    const std::size_t width = row.cells().size();
    const double share =
        static_cast<double>(CountNumbers(row)) / static_cast<double>(FilledWidth(row.cells()));
    const auto is_header = [&](const RecordReader& reader) {
      if (reader.line() == 0 || CountNumbers(reader) > 0) return false;
      const std::vector<std::string> names = HeaderOf(reader);
      return FilledWidth(names) >= 2 && names.size() + 1 >= width && FilledWidth(names) <= width;
    };
    if (is_header(two_above)) {
      if (Layout layout = HeadedBy(two_above); TakeUnitsRow(layout, false)) {
        return Guess{std::move(layout), {true, share}};
      }
    }
    if (is_header(above)) return Guess{HeadedBy(above), {true, share}};
    Layout layout{{}, above};
    for (std::size_t i = 0; i < FilledWidth(row.cells()); ++i) {
      layout.header.push_back(NumberedHeader(i));
    }
    if (record > 0) {
      layout.warnings.push_back(
          Text("What stands above line ", row.line(), " was taken for a title and not read."));
    }
    return Guess{std::move(layout), {false, share}};
  }
  return std::nullopt;
}

// With no numbers to go by, the header is the first line, cut where that gives the most cells.
Layout FirstRecord(std::string_view text, const std::string& file) {
  std::optional<RecordReader> best;
  for (const char delimiter : kDelimiters) {
    RecordReader reader(text, delimiter);
    const std::size_t most = best ? best->cells().size() : 0;
    if (reader.Next() && reader.cells().size() > most && (delimiter != ' ' || most <= 1))
      best = reader;
  }
  if (!best || !RecordReader(text, ',').Next()) throw DataError(Text(file, ": the file is empty"));
  if (CountNumbers(*best) > 0) {
    throw DataError(Text(file, ", line ", best->line(),
                         ": there are numbers where the column names should be. Add a first line "
                         "that names the columns, such as x,y,frame,uncertainty"));
  }
  return HeadedBy(*best);
}

}  // namespace

Layout FindHeader(std::string_view text, const std::string& file) {
  if (std::optional<Layout> named = ByNames(text, file)) return *std::move(named);
  std::optional<Guess> best;
  for (const char delimiter : kDelimiters) {
    std::optional<Guess> guess = ByRows(text, delimiter);
    if (guess && (!best || guess->merit > best->merit)) best = std::move(guess);
  }
  return best ? std::move(best->layout) : FirstRecord(text, file);
}

}  // namespace unblink
