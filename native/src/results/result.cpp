#include "unblink/analysis/result.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "base/named.h"
#include "results/readable_tables.h"

namespace unblink {
namespace {

using Rows = std::vector<std::vector<std::string>>;

// The answer to a question of its own stands apart from all else, which has no heading.
std::string_view HeadingOf(Group group) {
  if (group == Group::kColumns) return "Columns";
  if (group == Group::kColocalization) return "Two colours";
  return group == Group::kOrientation ? "Orientations" : "";
}

// In columns, with no spaces at the end of a line.
std::string Aligned(const Rows& rows, std::size_t gap) {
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
  // Areas and volumes are easier to grasp in micrometres.
  std::string unit = estimate.unit;
  double factor = 1;
  if (unit.ends_with("nm^2") || unit.ends_with("nm^3")) {
    const bool is_area = unit.back() == '2';
    factor = is_area ? 1e-6 : 1e-9;
    if (unit.starts_with("1/")) factor = is_area ? 1e6 : 1e9;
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
  std::map<std::string_view, Rows> by_heading;
  for (const Estimate& estimate : result.estimates) {
    const auto [value, interval] = ForReading(estimate);
    by_heading[HeadingOf(estimate.group)].push_back({estimate.label, value, interval});
  }
  Rows rows;
  for (const Group group :
       {Group::kColumns, Group::kOrientation, Group::kColocalization, Group::kTable}) {
    const std::string_view heading = HeadingOf(group);
    const Rows& own = by_heading[heading];
    if (own.empty()) continue;
    if (!rows.empty()) rows.emplace_back(3);
    if (std::ranges::any_of(own, [](const auto& row) { return !row[2].empty(); })) {
      rows.push_back({std::string(heading), "Estimate", "95% interval"});
    } else if (!heading.empty()) {
      rows.push_back({std::string(heading), "Estimate", ""});
    }
    rows.insert(rows.end(), own.begin(), own.end());
  }
  std::string text = Aligned(rows, 3);
  for (const ReadableTable& table : ReadableTables(result))
    text += Text("\n", table.heading, "\n", Aligned(table.rows, 2));
  return text;
}

}  // namespace unblink
