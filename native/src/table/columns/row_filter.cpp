#include "table/columns/row_filter.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <string>

#include "base/numbers.h"
#include "base/text.h"
#include "table/columns/column_choice.h"
#include "table/columns/quantities.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

// The orders of a cell and a limit that it allows.
struct Comparison {
  std::string_view sign;
  bool below;
  bool equal;
  bool above;

  Comparison Mirrored() const { return {sign, above, equal, below}; }
  // A missing value meets none.
  bool Holds(double value, double limit) const {
    return (below && value < limit) || (equal && value == limit) || (above && value > limit);
  }
};

// Longer signs come first, as the shorter are parts of them.
constexpr std::array<Comparison, 7> kComparisons = {{{"<=", true, true, false},
                                                     {">=", false, true, true},
                                                     {"==", false, true, false},
                                                     {"!=", true, false, true},
                                                     {"<", true, false, false},
                                                     {">", false, false, true},
                                                     {"=", false, true, false}}};

std::optional<Comparison> ComparisonAt(std::string_view text) {
  for (const Comparison& comparison : kComparisons) {
    if (text.starts_with(comparison.sign)) return comparison;
  }
  return std::nullopt;
}

struct Condition {
  std::string_view name;
  Comparison comparison;
  double limit = 0;
};

[[noreturn]] void Refuse(std::string_view filter, std::string_view problem) {
  throw OptionError(Text("filter is ", Quoted(filter), ", ", problem,
                         ". Write it as in \"uncertainty < 30 and intensity > 500\""));
}

// ThunderSTORM joins conditions with "&", and people often put each in brackets.
std::vector<std::string_view> Clauses(std::string_view filter) {
  const std::string lower = Lowercase(filter);
  if (lower.find(" or ") != std::string::npos || lower.find('|') != std::string::npos)
    Refuse(filter, "but conditions can only be joined by \"and\"");
  std::vector<std::string_view> clauses;
  for (std::size_t begin = 0; begin <= filter.size();) {
    const std::size_t word = lower.find(" and ", begin);
    const std::size_t end = std::min({word, lower.find('&', begin), lower.size()});
    std::string_view clause = Trim(filter.substr(begin, end - begin));
    if (clause.starts_with('(') && clause.ends_with(')'))
      clause = Trim(clause.substr(1, clause.size() - 2));
    clauses.push_back(clause);
    begin = end + 1;
    if (end == word) begin += std::string_view("and ").size();
    if (filter.substr(end).starts_with("&&")) ++begin;
  }
  return clauses;
}

// A comma could mark decimals or thousands.
std::optional<double> Limit(std::string_view text) {
  const auto number = text.find(',') == std::string_view::npos ? ParseNumber(text) : std::nullopt;
  return number && !std::isnan(*number) ? number : std::nullopt;
}

std::string_view Unquoted(std::string_view name) {
  const bool is_quoted = name.size() > 1 && name.front() == name.back() &&
                         (name.front() == '"' || name.front() == '\'');
  return is_quoted ? name.substr(1, name.size() - 2) : name;
}

std::vector<Condition> Parse(std::string_view filter) {
  constexpr std::string_view kSigns = "<>=!";
  std::vector<Condition> conditions;
  for (std::string_view rest : Clauses(filter)) {
    if (rest.find_first_of(kSigns) == std::string_view::npos)
      Refuse(filter, Text("and ", Quoted(rest), " compares nothing"));
    for (std::size_t at = 0; (at = rest.find_first_of(kSigns)) != std::string_view::npos;) {
      const std::string_view left = Trim(rest.substr(0, at));
      const std::optional<Comparison> comparison = ComparisonAt(rest.substr(at));
      if (!comparison) Refuse(filter, "and \"!\" is no comparison");
      rest.remove_prefix(at + comparison->sign.size());
      const std::string_view right = Trim(rest.substr(0, rest.find_first_of(kSigns)));
      const std::optional<double> limit = Limit(left) ? Limit(left) : Limit(right);
      const std::string_view name = Limit(left) ? right : left;
      if (!limit || name.empty() || Limit(name)) {
        Refuse(filter,
               "and each comparison needs a column on one side and a plain number on the other");
      }
      conditions.push_back(
          {Unquoted(name), Limit(left) ? comparison->Mirrored() : *comparison, *limit});
    }
  }
  return conditions;
}

// ThunderSTORM's names stand for what was understood, in nm, whichever program wrote the table.
Column::Numbers ValuesNamed(const Quantities& table, std::string_view text) {
  const ColumnName name = ParseColumnName(text);
  const bool is_standard = name.role != Role::kOther && (name.unit.empty() || name.unit == "nm") &&
                           (name.Is(StandardName(name.role)) || name.Is("uncertainty_xy"));
  if (is_standard && table.Find(name.role)) return table.Values(name.role);
  std::optional<std::size_t> column;
  try {
    column = ColumnNamed(table.table(), text);
  } catch (const DataError&) {
    table.Fail(Text("the option filter names ", Quoted(text),
                    ", and several columns have that name. Give one's whole header"));
  }
  if (!column) {
    table.Fail(Text("the option filter names ", Quoted(text),
                    ", and there is no such column. The header has ", HeaderList(table.table())));
  }
  return table.Numbers(*column);
}

std::string RangeText(Column::Numbers values) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  if (values.empty()) return "has no values";
  const auto [lowest, highest] = std::ranges::minmax(values);
  return Text("runs from ", Rounded(lowest, 4), " to ", Rounded(highest, 4));
}

}  // namespace

std::vector<bool> RowsPassing(const Quantities& table, std::string_view filter) {
  std::vector<bool> passes(table.table().rows(), true);
  for (const auto& [name, comparison, limit] : Parse(filter)) {
    const Column::Numbers values = ValuesNamed(table, name);
    bool is_any_left = false;
    for (std::size_t row = 0; row < values.size(); ++row) {
      passes[row] = passes[row] && comparison.Holds(values[row], limit);
      is_any_left = is_any_left || (passes[row] && table.InChannel(row));
    }
    if (!is_any_left)
      table.Fail(Text("the option filter leaves no rows. ", Quoted(name), " ", RangeText(values)));
  }
  return passes;
}

}  // namespace unblink
