#include "table/columns/column_choice.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <utility>

#include "base/numbers.h"
#include "base/text.h"
#include "table/columns/channels.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

using enum Role;
using Option = std::optional<std::string> TableOptions::*;

constexpr std::array<std::pair<Role, Option>, 6> kOptionsOfRoles = {
    {{kX, &TableOptions::x_column},
     {kY, &TableOptions::y_column},
     {kZ, &TableOptions::z_column},
     {kFrame, &TableOptions::frame_column},
     {kUncertainty, &TableOptions::uncertainty_column},
     {kChannel, &TableOptions::channel_column}}};

std::size_t RequestedColumn(const Table& table, Role role, const std::string& name) {
  if (const auto column = ColumnNamed(table, name)) return *column;
  const double number = ParseNumber(Trim(name)).value_or(0);
  if (number >= 1 && number <= static_cast<double>(table.columns().size()) &&
      number == std::floor(number)) {
    return static_cast<std::size_t>(number) - 1;
  }
  throw DataError(Text(ColumnOptionKey(role), " is ", Quoted(name),
                       ", and there is no such column. The header has ", HeaderList(table)));
}

void ApplyOptions(const Table& table, const TableOptions& options, Format& format) {
  std::map<std::size_t, Role> taken;
  for (const auto& [role, option] : kOptionsOfRoles) {
    const std::optional<std::string>& name = options.*option;
    if (!name) continue;
    format.columns.erase(role);
    if (Lowercase(Trim(*name)) == "none") continue;
    const std::size_t column = RequestedColumn(table, role, *name);
    if (const auto [other, is_new] = taken.try_emplace(column, role); !is_new) {
      throw DataError(Text(ColumnOptionKey(other->second), " and ", ColumnOptionKey(role),
                           " name the same column"));
    }
    std::erase_if(format.columns, [&](const auto& entry) { return entry.second.column == column; });
    format.columns[role] = {column, format.units[column]};
  }
}

// Programs write zeros or blanks where they have computed nothing.
void DropEmptyUncertainty(const Table& table, Format& format, std::vector<std::string>& warnings) {
  const auto choice = format.columns.find(kUncertainty);
  if (choice == format.columns.end()) return;
  const Column& column = table.columns()[choice->second.column];
  const auto* values = std::get_if<Column::Numbers>(&column.values);
  if (values == nullptr || std::ranges::any_of(*values, [](double v) { return v > 0; })) return;
  warnings.push_back(
      Text("The column ", Quoted(column.name), " holds no value above 0, and was not used."));
  format.columns.erase(choice);
}

std::size_t DistinctValues(const Table& table, const Format& format, std::string_view quantity) {
  const auto choice = format.FindQuantity(quantity);
  return choice ? Channels(table.columns()[choice->column]).count() : 0;
}

void CheckGroups(const Table& table, Format& format) {
  const auto detections = format.columns.find(kDetections);
  if (format.program->group.empty() || detections == format.columns.end()) return;
  const std::size_t groups = DistinctValues(table, format, format.program->group);
  if (groups == table.rows()) return;
  // With no groups to go by, it stays open whether the rows are merged.
  if (groups > 0) format.ruled_out.push_back(detections->second.column);
  format.columns.erase(detections);
}

// Tables that come from ONI's keep this name, often under other headers. A duration in another unit
// than frames does not begin at 1.
void TakeDurationAsDetections(const Table& table, Format& format) {
  const auto choice = format.FindQuantity("duration");
  if (!choice || format.columns.contains(kDetections) || format.IsUsed(choice->column) ||
      !format.names[choice->column].unit.empty())
    return;
  const auto* values = std::get_if<Column::Numbers>(&table.columns()[choice->column].values);
  const auto is_count = [](double value) { return value >= 1 && value == std::floor(value); };
  if (values != nullptr && std::ranges::all_of(*values, is_count) &&
      std::ranges::count(*values, 1.0) > 0)
    format.columns[kDetections] = {choice->column};
}

void NotePooledFiles(const Table& table, const Format& format, std::vector<std::string>& warnings) {
  const std::string_view name = format.program->source_file;
  const auto choice = name.empty() ? std::nullopt : format.FindQuantity(name);
  if (!choice || format.IsUsed(choice->column)) return;
  if (const std::size_t files = DistinctValues(table, format, name); files > 1) {
    warnings.push_back(Text("The table pools ", files, " of ", format.program->name,
                            "'s files. To take one, set channel_column to ", name,
                            " and give its number as the option channel."));
  }
}

// Programs leave some of their columns for the channel blank, or all alike.
void ChooseChannelColumn(const Table& table, Format& format) {
  if (format.channel_columns.size() < 2) return;
  for (const std::size_t column : format.channel_columns) {
    if (Channels(table.columns()[column]).count() < 2) continue;
    format.columns[kChannel] = {column};
    return;
  }
}

// Frames may count from 0 in one and from 1 in the other.
bool AreTwins(const Column& first, const Column& second, bool may_be_shifted) {
  const auto* a = std::get_if<Column::Numbers>(&first.values);
  const auto* b = std::get_if<Column::Numbers>(&second.values);
  if (a == nullptr || b == nullptr) return false;
  const double shift =
      may_be_shifted && std::abs(a->front() - b->front()) == 1 ? a->front() - b->front() : 0;
  return std::ranges::equal(*a, *b, [&](double x, double y) {
    return x == y + shift || (std::isnan(x) && std::isnan(y));
  });
}

void ReconcileTwins(const Table& table, Format& format) {
  for (auto& entry : format.columns) {
    ColumnChoice& choice = entry.second;
    std::erase_if(choice.rivals, [&](std::size_t rival) {
      return format.names[rival].unit == format.names[choice.column].unit &&
             AreTwins(table.columns()[choice.column], table.columns()[rival],
                      entry.first == kFrame);
    });
  }
}

void NoteUnusedAxis(const Table& table, const Format& format, std::vector<std::string>& warnings) {
  const auto axis = ColumnNamed(table, "axis-0");
  if (!axis || format.IsUsed(*axis)) return;
  warnings.emplace_back(
      "napari does not say what \"axis-0\" holds, so it was not used. If it is the frame or the "
      "depth, name it as frame_column or z_column.");
}

}  // namespace

std::optional<std::size_t> ColumnNamed(const Table& table, std::string_view name) {
  using Spelling = std::function<std::string(std::string_view)>;
  const std::array<Spelling, 3> spellings = {
      [](std::string_view text) { return std::string(Trim(text)); },
      [](std::string_view text) { return Lowercase(Trim(text)); },
      [](std::string_view text) { return ParseColumnName(text).quantity; }};
  for (const Spelling& spelt : spellings) {
    // A unit that was given must not be passed over.
    if (&spelt == &spellings.back() && !ParseColumnName(name).unit.empty()) break;
    std::vector<std::size_t> matches;
    for (std::size_t i = 0; i < table.columns().size(); ++i) {
      if (spelt(table.columns()[i].name) == spelt(name)) matches.push_back(i + 1);
    }
    if (matches.size() == 1) return matches.front() - 1;
    if (matches.empty()) continue;
    throw DataError(Text("columns ", Joined(matches, " and "), " are all named ", Quoted(name),
                         ". Give the number of one"));
  }
  return std::nullopt;
}

Format ChooseColumns(const Table& table, const TableOptions& options,
                     std::vector<std::string>& warnings) {
  Format format = RecogniseFormat(HeadersOf(table));
  ChooseChannelColumn(table, format);
  ReconcileTwins(table, format);
  ApplyOptions(table, options, format);
  DropEmptyUncertainty(table, format, warnings);
  CheckGroups(table, format);
  TakeDurationAsDetections(table, format);
  NotePooledFiles(table, format, warnings);
  if (format.program == &NapariPoints()) NoteUnusedAxis(table, format, warnings);
  return format;
}

bool IsColumnGiven(const TableOptions& options, Role role) {
  return std::ranges::any_of(kOptionsOfRoles, [&](const auto& entry) {
    return entry.first == role && options.*entry.second;
  });
}

std::string ColumnOptionKey(Role role) {
  const bool exists =
      std::ranges::count(kOptionsOfRoles, role, &std::pair<Role, Option>::first) > 0;
  return exists ? Text(StandardName(role), "_column") : "";
}

std::string HeaderList(const Table& table) {
  return Abridged(table.columns(), 30, [](const Column& column) { return Quoted(column.name); });
}

}  // namespace unblink
