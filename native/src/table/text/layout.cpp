#include "table/text/layout.h"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "base/text.h"
#include "table/table_limits.h"
#include "table/text/decimal_mark.h"
#include "table/text/header_search.h"
#include "table/text/preambles.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

// R writes row names in a column that has no header: in quotes, or else counting from 1.
void AddUnnamedIndexColumn(Layout& layout) {
  RecordReader reader = layout.rows;
  for (const std::string_view row_name : {"1", "2"}) {
    if (!reader.Next() || reader.cells().size() != layout.header.size() + 1 ||
        (reader.cells().front() != row_name && !reader.begins_quoted()) ||
        reader.cells().back().empty()) {
      return;
    }
  }
  layout.header.insert(layout.header.begin(), "");
}

// A spreadsheet can pad every line with thousands of empty cells.
void DropPadding(Layout& layout) {
  std::size_t width = FilledWidth(layout.header);
  RecordReader reader = layout.rows;
  for (int row = 0; row < kRowsSampled && width < layout.header.size() && reader.Next(); ++row) {
    width = std::max(width, FilledWidth(reader.cells()));
  }
  layout.header.resize(std::min(width, layout.header.size()));
}

}  // namespace

Layout DetectLayout(std::string_view text, const std::string& file) {
  std::optional<Layout> declared = RapidStormLayout(text);
  Layout layout = declared ? *std::move(declared) : FindHeader(text, file);
  if (!layout.has_surplus) AddUnnamedIndexColumn(layout);
  DropPadding(layout);
  if (layout.header.empty()) throw DataError(Text(file, ": the first line names no column"));
  if (layout.header.size() > kMostColumns) {
    throw DataError(Text(file, ": the table has ", layout.header.size(), " columns; the limit is ",
                         kMostColumns, ". Each localization must be a row"));
  }
  DetectDecimalMark(layout, file);
  return layout;
}

std::string LayoutText(const Layout& layout) {
  const std::map<char, std::string_view> names = {
      {',', "commas"}, {'\t', "tabs"}, {';', "semicolons"}, {'|', "bars"}, {' ', "spaces"}};
  return Text(names.at(layout.rows.delimiter()), " between cells; decimal ",
              layout.decimal_mark == '.' ? "points" : "commas", "; ",
              layout.header_line == 0 ? "no header" : Text("header on line ", layout.header_line));
}

}  // namespace unblink
