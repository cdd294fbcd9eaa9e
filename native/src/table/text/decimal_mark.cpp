// "1,234" can be read both ways, so the cells that can be read only one way decide.
#include "table/text/decimal_mark.h"

#include <utility>

#include "base/numbers.h"
#include "base/text.h"
#include "table/columns/formats.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

struct Evidence {
  int only_point = 0;
  int only_comma = 0;
  // The first of each kind, as "line 2: the comma in ..." begins.
  std::string open_comma;
  std::string open_point;
  std::string several_points;

  void Add(std::string_view cell, std::uint32_t line) {
    const bool point = ParseNumber(cell, '.').has_value();
    const bool comma = ParseNumber(cell, ',').has_value();
    const bool has_comma = cell.find(',') != std::string_view::npos;
    const auto note = [&](std::string& first, std::string_view marks) {
      if (first.empty()) first = Text("line ", line, ": the ", marks, " in ", Quoted(cell));
    };
    if (point && !comma) {
      ++only_point;
    } else if (comma && !point) {
      if (has_comma) ++only_comma;
      if (!has_comma) note(several_points, "points");
    } else if (point && has_comma) {
      note(open_comma, "comma");
    } else if (point && cell.find('.') != std::string_view::npos) {
      note(open_point, "point");
    }
  }

  bool is_decisive() const { return only_point + only_comma > 0; }
};

// Of the positions, or of all columns if it is not known which those are; and of all.
std::pair<Evidence, Evidence> Gather(const Layout& layout) {
  const Format format = RecogniseFormat(layout.header);
  const auto is_position = [&](std::size_t column) {
    return !format.has_positions() || column == format.columns.at(Role::kX).column ||
           column == format.columns.at(Role::kY).column;
  };
  Evidence positions;
  Evidence all;
  RecordReader rows = layout.rows;
  for (int row = 0; row < kRowsSampled && rows.Next(); ++row) {
    for (std::size_t column = 0; column < rows.cells().size(); ++column) {
      all.Add(rows.cells()[column], rows.line());
      if (is_position(column)) positions.Add(rows.cells()[column], rows.line());
    }
  }
  return {positions, all};
}

}  // namespace

void DetectDecimalMark(Layout& layout, const std::string& file) {
  const auto [positions, all] = Gather(layout);
  const auto fail = [&](const std::string& place, std::string_view problem) {
    throw DataError(Text(file, ", ", place, problem,
                         ". Save the table with decimal points and no thousands separators"));
  };
  const Evidence& deciding = positions.is_decisive() ? positions : all;
  const bool has_semicolons = layout.rows.delimiter() == ';';
  const bool is_open = !all.is_decisive() && !all.open_comma.empty();
  if (deciding.only_comma > deciding.only_point || (is_open && has_semicolons)) {
    layout.decimal_mark = ',';
  } else if (!positions.several_points.empty()) {
    fail(positions.several_points,
         " are not decimal marks. A spreadsheet that expects decimal commas may have changed the "
         "numbers, so go back to the original");
  } else if (is_open ||
             (has_semicolons && !positions.is_decisive() && !positions.open_comma.empty())) {
    fail(all.open_comma, " could mark decimals or thousands");
  } else if (has_semicolons && !all.is_decisive() && !positions.open_point.empty()) {
    layout.warnings.push_back(
        Text("On ", positions.open_point, " was taken to mark decimals, not thousands."));
  }
}

}  // namespace unblink
