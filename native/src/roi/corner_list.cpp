#include "roi/corner_list.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <string>
#include <utility>

#include "base/numbers.h"
#include "base/text.h"
#include "roi/text_lines.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

using Cells = std::vector<std::string_view>;

bool IsComment(std::string_view line) { return Trim(line).starts_with('#'); }

// A space stands for any run of them.
char DelimiterOf(std::string_view line) {
  for (const char delimiter : {'\t', ';', ','}) {
    if (line.find(delimiter) != std::string_view::npos) return delimiter;
  }
  return ' ';
}

// Without quotes, and without empty cells at the end.
Cells CellsOf(std::string_view line, char delimiter) {
  Cells cells;
  for (std::size_t at = 0; at <= line.size();) {
    const std::size_t end = std::min(line.find(delimiter, at), line.size());
    std::string_view cell = Trim(line.substr(at, end - at));
    if (cell.size() > 1 && cell.starts_with('"') && cell.ends_with('"'))
      cell = Trim(cell.substr(1, cell.size() - 2));
    if (delimiter != ' ' || !cell.empty()) cells.push_back(cell);
    at = end + 1;
  }
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

std::optional<double> NumberIn(std::string_view cell) {
  const auto number = ParseNumber(cell, cell.find('.') == std::string_view::npos ? ',' : '.');
  return number && std::isfinite(*number) ? number : std::nullopt;
}

std::string_view FirstLine(std::string_view text) {
  std::string_view first;
  ForEachLine(text, [&](std::string_view line, std::size_t /*number*/) {
    if (first.empty() && !Trim(line).empty() && !IsComment(line)) first = line;
  });
  return first;
}

// The unit in a header such as "x [nm]", "X (um)" or "x_nm", which may be "". Empty for a header
// that is not of this axis.
std::optional<std::string> UnitOfAxis(std::string_view header, char axis) {
  constexpr std::string_view kPunctuation = " _[]()/";
  std::string unit = Lowercase(header);
  if (!unit.starts_with(axis)) return std::nullopt;
  unit.erase(0, 1);
  if (!unit.empty() && unit != "nm" && kPunctuation.find(unit.front()) == std::string_view::npos)
    return std::nullopt;
  std::erase_if(unit, [&](char c) { return kPunctuation.find(c) != std::string_view::npos; });
  return unit;
}

bool IsAnyOf(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

// Empty for pixels.
std::optional<double> NanometresPer(std::string_view unit) {
  if (IsAnyOf(unit, {"", "px", "pix", "pixel", "pixels"})) return std::nullopt;
  if (unit == "nm") return 1;
  if (IsAnyOf(unit, {"um", "\xC2\xB5m", "\xCE\xBCm", "micron", "microns"})) return 1000;
  throw DataError(Text("the corners' unit is ", Quoted(unit), "; it must be nm, um or px"));
}

// What each column holds. With no header there are only x and y.
struct Columns {
  std::size_t count = 2;
  std::size_t x = 0;
  std::size_t y = 1;
  std::vector<std::size_t> labels;  // They name outlines, or number the rows.
  std::optional<std::size_t> hole;
  std::optional<double> nanometres_per_unit;
  bool lists_pixels = false;
};

std::optional<std::size_t> ColumnOfAxis(const Cells& header, char axis) {
  const auto column = std::ranges::find_if(
      header, [&](std::string_view name) { return UnitOfAxis(name, axis).has_value(); });
  if (column == header.end()) return std::nullopt;
  return static_cast<std::size_t>(column - header.begin());
}

// Empty if the cells are no header.
std::optional<Columns> ColumnsOf(const Cells& header) {
  const std::optional<std::size_t> x = ColumnOfAxis(header, 'x');
  const std::optional<std::size_t> y = ColumnOfAxis(header, 'y');
  if (!x || !y) return std::nullopt;
  Columns columns{header.size(), *x, *y};
  columns.nanometres_per_unit = NanometresPer(UnitOfAxis(header[*x], 'x').value_or(""));
  if (columns.nanometres_per_unit != NanometresPer(UnitOfAxis(header[*y], 'y').value_or("")))
    throw DataError("the corners' x and y are in different units");
  for (std::size_t i = 0; i < header.size(); ++i) {
    const std::string name = Lowercase(header[i]);
    if (i == x || i == y) continue;
    if (name == "hole") {
      columns.hole = i;
    } else if (IsAnyOf(name, {"value", "red", "green", "blue"}) && !columns.nanometres_per_unit) {
      columns.lists_pixels = true;
    } else if (IsAnyOf(name,
                       {"", "id", "index", "outline", "polygon", "roi", "cell", "name", "label"})) {
      columns.labels.push_back(i);
    } else {
      throw DataError(Text("it has the column ", Quoted(header[i]),
                           ", so it is not a list of corners. That has only x and y, and may have "
                           "outline and hole"));
    }
  }
  return columns;
}

struct Row {
  Point place;
  Cells labels;
  bool is_hole = false;
  bool follows_gap = false;  // A blank line is before it.
  std::size_t line = 0;
};

Row RowOf(const Cells& cells, const Columns& columns, std::size_t line) {
  if (cells.size() != columns.count) {
    throw DataError(Text("line ", line, " has ", Counted(cells.size(), "value"), " and not ",
                         columns.count,
                         ". A list of corners has x and y on each line, and a "
                         "header if it has more"));
  }
  const auto number = [&](std::size_t column) {
    if (const std::optional<double> value = NumberIn(cells[column])) return *value;
    throw DataError(
        Text("line ", line, " holds ", Quoted(cells[column]), ", which is not a number"));
  };
  const double scale = columns.nanometres_per_unit.value_or(1);
  Row row{.place = {scale * number(columns.x), scale * number(columns.y)},
          .is_hole = columns.hole && number(*columns.hole) != 0,
          .line = line};
  if (std::hypot(row.place.x, row.place.y) > kLargestLength)
    throw DataError(Text("the corner on line ", line, " is over a metre away"));
  for (const std::size_t column : columns.labels) row.labels.push_back(cells[column]);
  return row;
}

struct Outline {
  std::string name;
  Ring corners;
  bool is_hole = false;
  std::size_t line = 0;
};

// Gathers rows into outlines.
class CornerFile {
 public:
  explicit CornerFile(std::string_view text) {
    const std::string_view first = FirstLine(text);
    const char delimiter = DelimiterOf(first);
    const std::optional<Columns> header = ColumnsOf(CellsOf(first, delimiter));
    columns_ = header.value_or(Columns());
    bool follows_gap = false;
    ForEachLine(text, [&](std::string_view line, std::size_t number) {
      if (IsComment(line) || (header && line.data() == first.data())) return;
      const Cells cells = CellsOf(line, delimiter);
      if (!cells.empty()) {
        Row row = RowOf(cells, columns_, number);
        row.follows_gap = follows_gap;
        if (columns_.lists_pixels) {
          AddPixel(row);
        } else {
          AddCorner(row);
        }
      }
      follows_gap = cells.empty();
    });
    for (const Outline& outline : outlines_) {
      if (outline.corners.size() >= 3) continue;
      throw DataError(Text("the outline that begins on line ", outline.line, " has ",
                           Counted(outline.corners.size(), "corner"), ", and needs at least 3"));
    }
  }

  const Columns& columns() const { return columns_; }
  const std::vector<Outline>& outlines() const { return outlines_; }

 private:
  void AddCorner(const Row& row) {
    // A column that differs between the first two rows numbers them.
    for (std::size_t i = 0; corners_ == 1 && i < row.labels.size(); ++i) {
      if (row.labels[i] == last_.labels[i]) naming_.push_back(i);
    }
    if (outlines_.empty() || row.follows_gap || row.is_hole != last_.is_hole ||
        std::ranges::any_of(naming_, [&](auto i) { return row.labels[i] != last_.labels[i]; }))
      outlines_.push_back({Text(outlines_.size() + 1), {}, row.is_hole, row.line});
    Outline& outline = outlines_.back();
    if (outline.corners.size() == 1 && !naming_.empty()) outline.name = row.labels[naming_.front()];
    outline.corners.push_back(row.place);
    RequireFewCorners(++corners_);
    last_ = row;
  }

  // Each run of pixels along x becomes a rectangle.
  void AddPixel(const Row& row) {
    const auto [x, y] = row.place;
    if (x != std::floor(x) || y != std::floor(y)) {
      throw DataError(Text("it has values as ImageJ's list of a selection's pixels does, but line ",
                           row.line, " is not at a whole pixel. A list of corners has no values"));
    }
    if (!outlines_.empty() && x == last_.place.x + 1 && y == last_.place.y) {
      outlines_.back().corners[1].x = outlines_.back().corners[2].x = x + 1;
    } else {
      outlines_.push_back({"", RoundedBox({x, y, x + 1, y + 1}, 0, 0), false, row.line});
      RequireFewCorners(corners_ += 4);
    }
    last_ = row;
  }

  Columns columns_;
  std::vector<Outline> outlines_;
  std::vector<std::size_t> naming_;  // Which of a row's labels name its outline.
  std::size_t corners_ = 0;
  Row last_;
};

struct Part {
  std::string name;
  Shape shape;  // Its outline, and then its holes.
};

// The middle of an edge, since a hole may touch other outlines at its corners.
Point PlaceOnBorder(const Ring& ring) {
  return {(ring[0].x + ring[1].x) / 2, (ring[0].y + ring[1].y) / 2};
}

// A part may lie in another's hole, so a hole belongs to the smallest outline around it.
void AddHoles(const std::vector<Outline>& outlines, std::vector<Part>& parts) {
  std::vector<std::pair<Region, Part*>> insides;
  for (Part& part : parts) {
    if (SignedArea(part.shape.front()) != 0) insides.emplace_back(part.shape, &part);
  }
  std::ranges::stable_sort(insides, {}, [](const auto& in) { return std::abs(in.first.area()); });
  for (const Outline& hole : outlines) {
    if (!hole.is_hole) continue;
    const double area = std::abs(SignedArea(hole.corners));
    const auto owner = std::ranges::find_if(insides, [&](const auto& in) {
      return std::abs(in.first.area()) > area && in.first.Contains(PlaceOnBorder(hole.corners));
    });
    if (owner == insides.end())
      throw DataError(Text("the hole that begins on line ", hole.line, " lies in no outline"));
    owner->second->shape.push_back(hole.corners);
  }
}

std::vector<Part> PartsOf(const std::vector<Outline>& outlines) {
  std::vector<Part> parts;
  for (const Outline& outline : outlines) {
    if (!outline.is_hole) parts.push_back({outline.name, {outline.corners}});
  }
  if (parts.size() < outlines.size()) AddHoles(outlines, parts);
  return parts;
}

}  // namespace

bool HoldsCorners(std::string_view text) {
  const std::string_view first = FirstLine(text);
  const Cells cells = CellsOf(first, DelimiterOf(first));
  return (ColumnOfAxis(cells, 'x') && ColumnOfAxis(cells, 'y')) ||
         (cells.size() > 1 && NumberIn(cells[0]) && NumberIn(cells[1]));
}

Drawing ParseCorners(std::string_view text) {
  const CornerFile file(text);
  Drawing drawing(file.columns().nanometres_per_unit ? DrawingUnit::kNanometres
                                                     : DrawingUnit::kImagePixels);
  for (Part& part : PartsOf(file.outlines())) drawing.Add(std::move(part.shape));
  return drawing;
}

std::vector<NamedSelection> SplitCorners(std::string_view text) {
  const CornerFile file(text);
  if (file.columns().lists_pixels) return {{"1", std::string(text)}};
  const std::string_view unit = file.columns().nanometres_per_unit ? " [nm]" : "";
  std::vector<NamedSelection> selections;
  for (const auto& [name, shape] : PartsOf(file.outlines())) {
    std::string rows = Text("outline,hole,x", unit, ",y", unit, "\n");
    for (std::size_t i = 0; i < shape.size(); ++i) {
      for (const auto& [x, y] : shape[i])
        rows += Text(i + 1, i == 0 ? ",0," : ",1,", x, ",", y, "\n");
    }
    selections.push_back({name, std::move(rows)});
  }
  return selections;
}

}  // namespace unblink
