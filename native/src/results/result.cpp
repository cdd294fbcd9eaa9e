#include "unblink/analysis/result.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/named.h"
#include "results/readable_tables.h"

namespace unblink {
namespace {

// In columns, with no spaces at the end of a line.
std::string Aligned(const std::vector<std::vector<std::string>>& rows, std::size_t gap) {
  std::vector<std::size_t> widths(rows.empty() ? 0 : rows.front().size());
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  std::string text;
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i)
      text += row[i] + std::string(widths[i] + gap - row[i].size(), ' ');
    text.erase(text.find_last_not_of(' ') + 1);
    text += '\n';
  }
  return text;
}

}  // namespace

const Estimate& Result::estimate(std::string_view name) const {
  return FindNamed(estimates, "estimate", name);
}

const Table& Result::table(std::string_view name) const {
  return FindNamed(tables, "table", name).table;
}

const Curve& Result::curve(std::string_view name) const { return FindNamed(curves, "curve", name); }

std::array<std::string, 2> ForReading(const Estimate& estimate) {
  if (!estimate.value) return {"not known", ""};
  // Areas are easier to grasp in square micrometres.
  std::string unit = estimate.unit;
  double factor = 1;
  if (unit.ends_with("nm^2")) {
    factor = unit.starts_with("1/") ? 1e6 : 1e-6;
    unit.replace(unit.size() - 4, 1, "u");
  }
  const auto shown = [&](double value) { return Digits(value * factor); };
  const std::string value = Text(shown(*estimate.value), unit.empty() ? "" : " ", unit);
  if (!estimate.usable) return {value, "do not use"};
  return {value, estimate.low && estimate.high
                     ? Text(shown(*estimate.low), " to ", shown(*estimate.high))
                     : ""};
}

std::string Describe(const Result& result) {
  std::vector<std::vector<std::string>> rows;
  rows.reserve(result.estimates.size() + 1);
  for (const Estimate& estimate : result.estimates) {
    const auto [value, interval] = ForReading(estimate);
    rows.push_back({estimate.label, value, interval});
  }
  if (std::ranges::any_of(rows, [](const auto& row) { return !row[2].empty(); })) {
    rows.insert(rows.begin(), {"", "Estimate", "95% interval"});
  }
  std::string text = Aligned(rows, 3);
  for (const ReadableTable& table : ReadableTables(result))
    text += Text("\n", table.heading, "\n", Aligned(table.rows, 2));
  return text;
}

}  // namespace unblink
