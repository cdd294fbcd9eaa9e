#include "table/layout.h"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "base/text.h"
#include "table/column_names.h"
#include "table/numbers.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

constexpr std::array kDelimiters = {',', '\t', ';', '|', ' '};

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

bool HasNumber(const RecordReader& reader) {
  return std::ranges::any_of(reader.cells(), [](std::string_view cell) {
    return !cell.empty() && (ParseNumber(cell, '.') || ParseNumber(cell, ','));
  });
}

bool NamesPositions(const std::vector<std::string>& header) {
  const auto has = [&](Role role) {
    return std::ranges::any_of(
        header, [&](const std::string& name) { return ParseColumnName(name).role == role; });
  };
  return has(Role::kX) && has(Role::kY);
}

// The header names x and y, and may stand under a title.
std::optional<Layout> FindHeader(std::string_view text) {
  constexpr int kLongestTitle = 200;
  for (const char delimiter : kDelimiters) {
    RecordReader reader(text, delimiter);
    for (int record = 0; record < kLongestTitle && reader.Next(); ++record) {
      if (!NamesPositions(HeaderOf(reader))) continue;
      RecordReader below = reader;
      const bool is_title = below.Next() && !HasNumber(below) && NamesPositions(HeaderOf(below));
      if (!is_title) return Layout{HeaderOf(reader), reader};
    }
  }
  return std::nullopt;
}

// With no x and y to go by, the header is the first line, cut where that gives the most cells.
Layout FirstRecord(std::string_view text, const std::string& file) {
  char best = kDelimiters.front();
  std::size_t most = 0;
  for (const char delimiter : kDelimiters) {
    RecordReader reader(text, delimiter);
    if (reader.Next() && reader.cells().size() > most && (delimiter != ' ' || most <= 1)) {
      best = delimiter;
      most = reader.cells().size();
    }
  }
  RecordReader reader(text, best);
  if (!reader.Next()) throw DataError(Text(file, ": the file is empty"));
  if (HasNumber(reader)) {
    throw DataError(Text(file, ", line ", reader.line(),
                         ": there are numbers where the column names should be. Add a first line "
                         "that names the columns, such as x,y,frame,uncertainty"));
  }
  return {HeaderOf(reader), reader};
}

// Origin and some spreadsheets give the units in a row of their own, under the names.
void TakeUnitsRow(Layout& layout) {
  RecordReader below = layout.rows;
  if (!below.Next() || below.cells().size() > layout.header.size()) return;
  std::vector<std::string> header = layout.header;
  for (std::size_t i = 0; i < below.cells().size(); ++i) {
    std::string_view unit = below.cells()[i];
    if (unit.size() > 1 && (unit.front() == '[' || unit.front() == '('))
      unit = unit.substr(1, unit.size() - 2);
    if (unit.empty() || unit == "-") continue;
    if (ParseNumber(unit, '.') || ParseNumber(unit, ',')) return;
    if (ParseColumnName(header[i]).unit.empty()) header[i] = Header(header[i], unit);
  }
  layout.header = std::move(header);
  layout.rows = std::move(below);
}

// "1,234" can be read both ways, so the cells that can be read only one way decide.
char DetectDecimalMark(RecordReader rows, const std::string& file) {
  constexpr int kRowsSampled = 2000;
  int only_point = 0;
  int only_comma = 0;
  std::string doubt;
  for (int row = 0; row < kRowsSampled && rows.Next(); ++row) {
    for (const std::string_view cell : rows.cells()) {
      const bool point = ParseNumber(cell, '.').has_value();
      const bool comma = ParseNumber(cell, ',').has_value();
      only_point += point && !comma ? 1 : 0;
      only_comma += comma && !point ? 1 : 0;
      if (point && comma && doubt.empty() && cell.find(',') != std::string_view::npos) {
        doubt = Text(file, ", line ", rows.line(), ": the comma in ", Quoted(cell),
                     " could mark decimals or thousands. Save the table with decimal points and "
                     "no thousands separators");
      }
    }
  }
  if (only_comma > only_point) return ',';
  if (only_point > 0 || doubt.empty()) return '.';
  if (rows.delimiter() == ';') return ',';
  throw DataError(doubt);
}

}  // namespace

Layout DetectLayout(std::string_view text, const std::string& file) {
  const std::optional<Layout> found = FindHeader(text);
  Layout layout = found ? *found : FirstRecord(text, file);
  if (found) TakeUnitsRow(layout);
  layout.decimal_mark = DetectDecimalMark(layout.rows, file);
  return layout;
}

}  // namespace unblink
