#include "table/columns/lookalikes.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <span>
#include <string_view>
#include <vector>

namespace unblink {
namespace {

using enum Role;
using Words = std::vector<std::string_view>;

// The cells of so many rows show what kind of thing a column holds.
constexpr std::size_t kRowsLookedAt = 2000;
constexpr std::size_t kMostChannels = 8;  // A judgement. More values are a measurement.

// Beside those that known programs use. They are written without underscores.
struct Hints {
  Words names;
  Words parts;
  Words never;  // Parts that make it something else.
};

const std::map<Role, Hints>& AllHints() {
  static const std::map<Role, Hints> hints = {
      {kFrame,
       {{"time", "times", "timepoint", "timestamp", "slice", "image", "imageindex", "imageno",
         "fr"},
        {"frame", "plane", "imagenum"},
        {"std", "mean", "last", "nframes", "numframes", "framesmissing"}}},
      {kUncertainty,
       {{"error", "errx", "xerr", "xerror", "locerr", "lp", "sdx", "locsigma", "variancex", "xvar"},
        {"precis", "uncert", "locprec", "crlb", "accuracy", "locerror", "localizationerror"},
        {"z", "photon", "intens", "background"}}},
      {kDetections,
       {{"len", "nframes", "numframes", "ontime", "frameson"},
        {"nlocs", "numlocs", "merg", "detections", "occurrence", "nlocalizations", "grouped"},
        {"frame", "index"}}},
      {kChannel,
       {{"ch", "chan", "dye", "label", "species", "target", "category"},
        {"channel", "probe", "color", "colour", "fluorophore", "wavelength"},
        {}}}};
  return hints;
}

template <class Cell>
std::span<const Cell> Sample(const std::vector<Cell>& cells) {
  return std::span(cells).first(std::min(cells.size(), kRowsLookedAt));
}

bool AreCounts(std::span<const double> values) {
  return std::ranges::all_of(values, [](double value) {
    return std::isnan(value) || (value >= 0 && value == std::floor(value));
  });
}

bool Vary(const Column::Numbers& values) {
  return std::ranges::any_of(values, [&](double value) { return std::abs(value - values[0]) > 0; });
}

// A column that numbers the rows is whole and varies too.
bool CouldBeDetections(const Column::Numbers& values) {
  std::set<double> distinct;
  for (const double value : Sample(values)) {
    if (!std::isnan(value)) distinct.insert(value);
  }
  return AreCounts(Sample(values)) && !distinct.empty() && *distinct.rbegin() > 1 &&
         distinct.size() < Sample(values).size();
}

bool SplitsAChannel(const Quantities& table, const Column& column) {
  // Sorting a whole column of measurements would take long.
  const auto first_cells = [](const auto& cells) {
    const auto first = Sample(cells);
    return Column{"", std::vector(first.begin(), first.end())};
  };
  if (Channels(std::visit(first_cells, column.values)).count() > kMostChannels) return false;
  const Channels values(column);
  if (values.count() > kMostChannels) return false;
  std::map<std::size_t, std::size_t> value_in_channel;
  for (std::size_t row = 0; row < table.table().rows(); ++row) {
    if (!table.IsTaken(row)) continue;
    const std::size_t channel = table.channels().count() > 0 ? table.channels().of(row) : 0;
    if (value_in_channel.try_emplace(channel, values.of(row)).first->second != values.of(row))
      return true;
  }
  return false;
}

bool CellsSuit(const Quantities& table, std::size_t index, Role role) {
  const Column& column = table.table().columns()[index];
  if (role == kChannel) return SplitsAChannel(table, column);
  const auto* values = std::get_if<Column::Numbers>(&column.values);
  if (values == nullptr) return false;
  if (role == kDetections) return CouldBeDetections(*values);
  if (role == kUncertainty) return std::ranges::any_of(*values, [](double v) { return v > 0; });
  const std::string& name = table.format().names[index].quantity;
  return Vary(*values) && (AreCounts(Sample(*values)) || name == "t" || name.starts_with("tim"));
}

}  // namespace

std::optional<std::string> UnitInSomeProgram(const ColumnName& name, Role role) {
  const auto find = [&](const std::vector<Rule>& rules) -> std::optional<std::string> {
    for (const Rule& rule : rules) {
      if (rule.role == role && rule.derivation == Derivation::kRootMeanSquare &&
          name.Is(rule.quantity))
        return std::string(rule.unit);
    }
    return std::nullopt;
  };
  for (const Program& program : KnownPrograms()) {
    if (auto unit = find(program.rules)) return unit;
  }
  return find(CommonRules());
}

bool Resembles(const ColumnName& name, Role role) {
  // Converting a table marks so the columns that it passed over.
  if (name.quantity.starts_with("input_")) return false;
  if (name.role == role || UnitInSomeProgram(name, role)) return true;
  std::string letters = name.quantity;
  std::erase(letters, '_');
  const Hints& hints = AllHints().at(role);
  if (std::ranges::count(hints.names, letters) > 0) return true;
  const auto holds = [&](std::string_view part) { return letters.find(part) != std::string::npos; };
  // A "z" is the axis only at either end.
  const auto rules_out = [&](std::string_view part) {
    return part.size() == 1 ? letters.starts_with(part) || letters.ends_with(part) : holds(part);
  };
  return std::ranges::any_of(hints.parts, holds) && std::ranges::none_of(hints.never, rules_out);
}

std::optional<std::size_t> FindLookalike(const Quantities& table, Role role) {
  const Format& format = table.format();
  if (role != kChannel && format.columns.contains(role)) return std::nullopt;
  if (role == kFrame && !format.program->why_no_frames.empty()) return std::nullopt;
  for (std::size_t column = 0; column < format.names.size(); ++column) {
    if (!format.IsUsed(column) && std::ranges::count(format.ruled_out, column) == 0 &&
        Resembles(format.names[column], role) && CellsSuit(table, column, role))
      return column;
  }
  return std::nullopt;
}

}  // namespace unblink
