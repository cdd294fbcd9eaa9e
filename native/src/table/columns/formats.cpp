#include "table/columns/formats.h"

#include <algorithm>
#include <utility>

#include "base/text.h"

namespace unblink {
namespace {

using enum Role;
using Names = std::vector<ColumnName>;

// Of those that match, the first of the highest rank.
template <class Matches, class Rank>
std::optional<ColumnChoice> Best(const Names& names, const Matches& matches, const Rank& rank) {
  std::optional<ColumnChoice> best;
  for (std::size_t column = 0; column < names.size(); ++column) {
    if (!matches(names[column])) continue;
    if (!best || rank(names[column]) > rank(names[best->column])) {
      best = ColumnChoice{column, names[column].unit};
    } else if (rank(names[column]) == rank(names[best->column])) {
      best->rivals.push_back(column);
    }
  }
  return best;
}

void Apply(const Rule& rule, Format& format) {
  std::optional<ColumnChoice> choice = format.FindQuantity(rule.quantity);
  if (!choice) return;
  if (rule.role == kChannel) {
    format.channel_columns.push_back(choice->column);
    return;
  }
  if (!rule.second.empty()) {
    const auto second = format.FindQuantity(rule.second);
    if (!second || (rule.role == kUncertainty && second->unit != choice->unit)) return;
    choice->second = second->column;
    choice->derivation = rule.derivation;
    if (rule.derivation == Derivation::kRootMeanVariance) choice->unit = RootUnit(choice->unit);
  }
  if (choice->unit.empty()) format.units[choice->column] = choice->unit = rule.unit;
  format.columns.try_emplace(rule.role, *choice);
}

// A converted table keeps some of its program's columns, but not its conventions. Once R or MATLAB
// has respelt its headers, it shows by an x in nm where the program has none.
bool Fits(const Program& program, const Format& format) {
  const auto is_present = [&](std::string_view quantity) {
    return format.FindQuantity(quantity).has_value();
  };
  const bool is_converted =
      (program.has_no_x_in_nm && format.FindQuantity("x").value_or(ColumnChoice()).unit == "nm") ||
      (program.has_thunderstorm_positions && ChooseByName(format.names, kUncertainty));
  if (program.lacks_frame && is_present("frame")) return false;
  return !is_converted && std::ranges::all_of(program.signature, is_present) &&
         (program.one_of.empty() || std::ranges::any_of(program.one_of, is_present));
}

const Program& ProgramOf(const std::vector<std::string>& headers, const Format& format) {
  const bool is_standard =
      std::ranges::count(headers, "x [nm]") > 0 && std::ranges::count(headers, "y [nm]") > 0;
  for (const Program& program : KnownPrograms()) {
    if ((!is_standard || program.has_thunderstorm_positions) && Fits(program, format))
      return program;
  }
  return is_standard ? ThunderStorm() : UnknownProgram();
}

// Those with a usual name come before the program's own.
void ListChannelColumns(Format& format) {
  std::vector<std::size_t> named;
  if (const auto best = ChooseByName(format.names, kChannel)) named.push_back(best->column);
  for (std::size_t column = 0; column < format.names.size(); ++column) {
    if (format.names[column].role == kChannel && column != named.front()) named.push_back(column);
  }
  format.channel_columns.insert(format.channel_columns.begin(), named.begin(), named.end());
  if (!format.channel_columns.empty()) format.columns[kChannel] = {format.channel_columns.front()};
}

void ApplyNames(Format& format) {
  for (const Role role :
       {kId, kX, kY, kZ, kFrame, kUncertainty, kUncertaintyZ, kIntensity, kDetections}) {
    if (const auto choice = ChooseByName(format.names, role))
      format.columns.try_emplace(role, *choice);
  }
  for (const Rule& rule : CommonRules()) Apply(rule, format);
  ListChannelColumns(format);
}

// The last axis is x. A layer's own features x and y come first, since they can state a unit.
void ApplyNapariAxes(Format& format) {
  std::size_t axes = 0;
  while (format.FindQuantity(Text("axis_", axes))) ++axes;
  if (axes < 2 || format.has_positions() || format.FindQuantity("shape_type")) return;
  format.program = &NapariPoints();
  format.columns.erase(kX);
  format.columns.erase(kY);
  Apply({kX, Text("axis_", axes - 1)}, format);
  Apply({kY, Text("axis_", axes - 2)}, format);
}

}  // namespace

bool Format::HasLengthsInPixels() const {
  return std::ranges::any_of(columns, [](const auto& used) { return used.second.unit == "px"; }) ||
         std::ranges::any_of(names, [](const ColumnName& name) {
           return name.role == kPsfWidth && name.unit == "px";
         });
}

bool Format::IsUsed(std::size_t column) const {
  return std::ranges::any_of(columns, [&](const auto& entry) {
    return entry.second.column == column || entry.second.second == column;
  });
}

std::optional<ColumnChoice> Format::FindQuantity(std::string_view quantity) const {
  return Best(
      names, [&](const ColumnName& name) { return name.Is(quantity); },
      [](const ColumnName& name) { return name.unit == "nm"; });
}

std::optional<ColumnChoice> ChooseByName(const Names& names, Role role) {
  // Of twin columns, ThunderSTORM's name comes first, and then nm. Between two kinds of position,
  // a name says too little.
  const bool is_position = role == kX || role == kY || role == kZ;
  std::optional<ColumnChoice> best = Best(
      names, [&](const ColumnName& name) { return name.role == role; },
      [&](const ColumnName& name) {
        return std::pair(!is_position && (name.Is(StandardName(role)) || name.Is("uncertainty_xy")),
                         name.unit == "nm");
      });
  if (best && (role == kIntensity || role == kId)) best->rivals.clear();
  return best;
}

std::vector<std::string> HeadersOf(const Table& table) {
  std::vector<std::string> headers;
  headers.reserve(table.columns().size());
  for (const Column& column : table.columns()) headers.push_back(column.name);
  return headers;
}

Format RecogniseFormat(const std::vector<std::string>& headers) {
  Format format{.names = ParseColumnNames(headers)};
  for (const ColumnName& name : format.names) format.units.push_back(name.unit);
  format.program = &ProgramOf(headers, format);
  for (const Rule& rule : format.program->rules) Apply(rule, format);
  ApplyNames(format);
  ApplyNapariAxes(format);
  if (!format.program->why_no_frames.empty()) format.columns.erase(kFrame);
  return format;
}

}  // namespace unblink
