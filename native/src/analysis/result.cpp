#include "unblink/analysis/result.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "analysis/find_named.h"

namespace unblink {
namespace {

// Three digits, but a count in full.
std::string Digits(double value) {
  return Text(std::abs(value) >= 100 ? std::round(value) : Rounded(value, 3));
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
  return {Text(shown(*estimate.value), unit.empty() ? "" : " ", unit),
          estimate.low && estimate.high ? Text(shown(*estimate.low), " to ", shown(*estimate.high))
                                        : ""};
}

std::string Describe(const Result& result) {
  std::vector<std::array<std::string, 3>> rows;
  rows.reserve(result.estimates.size() + 1);
  for (const Estimate& estimate : result.estimates) {
    const auto [value, interval] = ForReading(estimate);
    rows.push_back({estimate.label, value, interval});
  }
  if (std::ranges::any_of(rows, [](const auto& row) { return !row[2].empty(); })) {
    rows.insert(rows.begin(), {"", "Estimate", "95% interval"});
  }
  std::array<std::size_t, 2> widths{};
  for (const auto& row : rows) {
    widths = {std::max(widths[0], row[0].size()), std::max(widths[1], row[1].size())};
  }
  std::string text;
  for (auto& [label, value, interval] : rows) {
    label.resize(widths[0] + 3, ' ');
    if (!interval.empty()) value.resize(widths[1] + 3, ' ');
    text += Text(label, value, interval, "\n");
  }
  return text;
}

}  // namespace unblink
