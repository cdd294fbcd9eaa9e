// The file is a few keys, each with a word, a number or nested lists of numbers. Only that part of
// YAML is read, in both the block and the bracket style.
#include "roi/picasso_picks.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <string>
#include <utility>

#include "base/numbers.h"
#include "base/text.h"
#include "roi/text_lines.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

using Pick = std::vector<double>;  // x and y of each of its points in turn.

Shape Circle(const Pick& centre, double diameter) {
  // The corners lie a little outside, so that the polygon has the circle's area.
  constexpr double kAnglePerEdge = std::numbers::pi / 2 / kStepsPerCurve;
  const double r = diameter / 2 * std::sqrt(kAnglePerEdge / std::sin(kAnglePerEdge));
  return {RoundedBox({centre[0] - r, centre[1] - r, centre[0] + r, centre[1] + r}, r, r)};
}

Shape SquarePick(const Pick& centre, double side) {
  const double r = side / 2;
  return {RoundedBox({centre[0] - r, centre[1] - r, centre[0] + r, centre[1] + r}, 0, 0)};
}

Shape Band(const Pick& axis, double width) {
  const double length = std::hypot(axis[2] - axis[0], axis[3] - axis[1]);
  if (length == 0) return {};
  const Point out{(axis[1] - axis[3]) / length * width / 2,
                  (axis[2] - axis[0]) / length * width / 2};
  return {{{axis[0] - out.x, axis[1] - out.y},
           {axis[2] - out.x, axis[3] - out.y},
           {axis[2] + out.x, axis[3] + out.y},
           {axis[0] + out.x, axis[1] + out.y}}};
}

Shape Polygon(const Pick& vertices, double /*size*/) {
  Ring ring;
  for (std::size_t i = 0; i < vertices.size(); i += 2)
    ring.push_back({vertices[i], vertices[i + 1]});
  return {ring};
}

struct PickKind {
  std::string_view name;
  std::string_view list_key;
  std::string_view size_key;  // In pixels, or with " (nm)" after it. Empty if there is no size.
  std::size_t numbers;        // Of each pick, or 0 for any even count.
  Shape (*outline)(const Pick&, double size);
};

constexpr std::array<PickKind, 4> kKinds = {{
    {"Circle", "Centers", "Diameter", 2, Circle},
    {"Square", "Centers", "Side Length", 2, SquarePick},
    {"Rectangle", "Center-Axis-Points", "Width", 4, Band},
    {"Polygon", "Vertices", "", 0, Polygon},
}};

using Entries = std::map<std::string, std::string, std::less<>>;

// The text after each key, with the lines that belong to it.
Entries EntriesOf(std::string_view text) {
  Entries entries;
  std::string* value = nullptr;
  ForEachLine(text, [&](std::string_view line, std::size_t /*number*/) {
    line = line.substr(0, line.find('#'));
    if (line == "---" || line == "...") return;
    if (const std::size_t colon = line.find(':');
        colon != std::string_view::npos && line.find_first_of(" -") != 0) {
      value = &(entries[std::string(line.substr(0, colon))] = Trim(line.substr(colon + 1)));
    } else if (value != nullptr && !Trim(line).empty()) {
      *value += Text("\n", line);
    }
  });
  return entries;
}

const std::string& ValueOf(const Entries& entries, std::string_view key) {
  const auto entry = entries.find(key);
  if (entry == entries.end()) throw DataError(Text("the picks have no ", Quoted(key)));
  return entry->second;
}

double NumberIn(std::string_view key, std::string_view word) {
  const std::optional<double> number = ParseNumber(word);
  if (number && std::isfinite(*number)) return *number;
  throw DataError(Text(Quoted(key), " holds ", Quoted(word), ", which is not a number"));
}

// Calls visit(word, column) for each bracket, dash and number.
template <class Visit>
void ForEachWord(std::string_view list, const Visit& visit) {
  constexpr std::string_view kSpace = " \t,";
  ForEachLine(list, [&](std::string_view line, std::size_t /*number*/) {
    for (std::size_t at = line.find_first_not_of(kSpace); at != std::string_view::npos;) {
      const std::size_t end = std::max(line.find_first_of(" \t,[]", at), at + 1);
      visit(line.substr(at, end - at), at);
      at = line.find_first_not_of(kSpace, end);
    }
  });
}

// The numbers under each item of the outermost list.
std::vector<Pick> PicksIn(std::string_view key, std::string_view list) {
  std::vector<Pick> picks;
  std::optional<std::size_t> item_column;  // Of the outermost dashes.
  int brackets = 0;
  ForEachWord(list, [&](std::string_view word, std::size_t column) {
    if (word == "[") {
      if (++brackets == 2 && !item_column) picks.emplace_back();
    } else if (word == "]") {
      --brackets;
    } else if (word == "-") {
      if (!item_column) item_column = column;
      if (item_column == column) picks.emplace_back();
    } else if (word != "!!python/tuple") {
      const double number = NumberIn(key, word);
      if (picks.empty()) throw DataError(Text(Quoted(key), " is not a list of picks"));
      picks.back().push_back(number);
    }
    RequireFewCorners(picks.size());
  });
  if (brackets != 0) throw DataError(Text(Quoted(key), " is cut short or damaged"));
  return picks;
}

const PickKind& KindOf(const Entries& entries) {
  // The oldest files hold circles, and do not say so.
  if (!entries.contains("Shape")) return kKinds.front();
  const std::string& name = ValueOf(entries, "Shape");
  for (const PickKind& kind : kKinds) {
    if (kind.name == name) return kind;
  }
  throw DataError(Text("the picks' shape is ", Quoted(name), "; it must be one of ",
                       Joined(kKinds, ", ", &PickKind::name)));
}

bool IsClosed(const Pick& vertices) {
  return vertices.size() > 2 &&
         std::equal(vertices.begin(), vertices.begin() + 2, vertices.end() - 2);
}

struct PickFile {
  explicit PickFile(std::string_view text) {
    const Entries entries = EntriesOf(text);
    kind = KindOf(entries);
    picks = PicksIn(kind.list_key, ValueOf(entries, kind.list_key));
    if (picks.empty()) throw DataError("it holds no picks");
    for (std::size_t i = 0; i < picks.size(); ++i) {
      if (kind.numbers == 0 ? picks[i].size() % 2 != 0 : picks[i].size() != kind.numbers) {
        throw DataError(Text("pick ", i + 1, " has ", Counted(picks[i].size(), "coordinate"),
                             ", which make no ", Lowercase(kind.name)));
      }
    }
    if (kind.size_key.empty()) {
      needs_closing = std::ranges::any_of(picks, IsClosed);
      return;
    }
    is_size_in_nm =
        !entries.contains(kind.size_key) || entries.contains(Text(kind.size_key, " (nm)"));
    size = NumberIn(SizeKey(), ValueOf(entries, SizeKey()));
    if (size <= 0) throw DataError(Text(Quoted(SizeKey()), " is ", size, "; it must be above 0"));
  }

  std::string SizeKey() const { return Text(kind.size_key, is_size_in_nm ? " (nm)" : ""); }
  // Beside finished polygons, Picasso saves one that was only begun, and does not use it.
  bool IsUnfinished(const Pick& pick) const { return needs_closing && !IsClosed(pick); }

  PickKind kind{};
  std::vector<Pick> picks;
  double size = 0;
  bool is_size_in_nm = false;
  bool needs_closing = false;
};

}  // namespace

bool HoldsPicks(std::string_view text) {
  return std::ranges::any_of(kKinds, [&](const PickKind& kind) {
    return text.starts_with(Text(kind.list_key, ":")) ||
           text.find(Text("\n", kind.list_key, ":")) != std::string_view::npos;
  });
}

Drawing ParsePicks(std::string_view text, double pixel_size) {
  const PickFile file(text);
  Drawing drawing(DrawingUnit::kTablePixels);
  for (const Pick& pick : file.picks) {
    if (file.IsUnfinished(pick)) {
      drawing.LeaveOut();
    } else {
      drawing.Add(file.kind.outline(pick, file.is_size_in_nm ? file.size / pixel_size : file.size));
    }
  }
  return drawing;
}

std::vector<NamedSelection> SplitPicks(std::string_view text) {
  const PickFile file(text);
  std::string head = Text("Shape: ", file.kind.name, "\n");
  if (!file.kind.size_key.empty()) head += Text(file.SizeKey(), ": ", file.size, "\n");
  std::vector<NamedSelection> selections;
  for (std::size_t number = 0; const Pick& pick : file.picks) {
    ++number;
    if (file.IsUnfinished(pick)) continue;
    std::vector<std::string> points;
    for (std::size_t i = 0; i < pick.size(); i += 2)
      points.push_back(Text("[", pick[i], ", ", pick[i + 1], "]"));
    const std::string item =
        file.kind.numbers == 2 ? points.front() : Text("[", Joined(points), "]");
    selections.push_back({Text(number), Text(head, file.kind.list_key, ":\n- ", item, "\n")});
  }
  return selections;
}

}  // namespace unblink
