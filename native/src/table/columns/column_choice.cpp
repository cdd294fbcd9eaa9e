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

constexpr std::array<std::pair<Role, Option>, 6> kOptions = {
    {{kX, &TableOptions::x_column},
     {kY, &TableOptions::y_column},
     {kZ, &TableOptions::z_column},
     {kFrame, &TableOptions::frame_column},
     {kUncertainty, &TableOptions::uncertainty_column},
     {kChannel, &TableOptions::channel_column}}};

// The closest kind of match decides: the header as it is, in any case, and without its unit.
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
  for (const auto& [role, option] : kOptions) {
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

// SMAP gives each localization the size of its group even before it merges them.
void CheckSmapRows(const Table& table, Format& format, std::vector<std::string>& warnings) {
  const auto distinct_values = [&](std::string_view name) {
    const auto column = ColumnNamed(table, name);
    return column ? Channels(table.columns()[*column]).count() : 0;
  };
  if (distinct_values("groupindex") < table.rows()) format.columns.erase(kDetections);
  const auto channel = format.columns.find(kChannel);
  const bool is_split =
      channel != format.columns.end() && channel->second.column == ColumnNamed(table, "filenumber");
  if (const std::size_t files = distinct_values("filenumber"); files > 1 && !is_split) {
    warnings.push_back(Text("The table pools ", files,
                            " of SMAP's files. To take one, set channel_column to filenumber and "
                            "give its number as the option channel."));
  }
}

void NoteUnusedAxis(const Table& table, const Format& format, std::vector<std::string>& warnings) {
  const auto axis = ColumnNamed(table, "axis-0");
  if (!axis || std::ranges::any_of(format.columns,
                                   [&](const auto& used) { return used.second.column == *axis; })) {
    return;
  }
  warnings.emplace_back(
      "napari does not say what \"axis-0\" holds, so it was not used. If it is the frame or the "
      "depth, name it as frame_column or z_column.");
}

}  // namespace

Format ChooseColumns(const Table& table, const TableOptions& options,
                     std::vector<std::string>& warnings) {
  std::vector<std::string> headers;
  headers.reserve(table.columns().size());
  for (const Column& column : table.columns()) headers.push_back(column.name);
  Format format = RecogniseFormat(headers);
  ApplyOptions(table, options, format);
  DropEmptyUncertainty(table, format, warnings);
  if (format.program == Program::kSmap) CheckSmapRows(table, format, warnings);
  if (format.program == Program::kNapari) NoteUnusedAxis(table, format, warnings);
  return format;
}

std::string ColumnOptionKey(Role role) {
  const bool exists = std::ranges::count(kOptions, role, &std::pair<Role, Option>::first) > 0;
  return exists ? Text(StandardName(role), "_column") : "";
}

std::string HeaderList(const Table& table) {
  return Abridged(table.columns(), 30, [](const Column& column) { return Quoted(column.name); });
}

}  // namespace unblink
