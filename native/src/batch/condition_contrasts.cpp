#include "batch/condition_contrasts.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include <Eigen/Core>
#include <boost/math/distributions/students_t.hpp>

#include "numerics/statistics.h"

namespace unblink {
namespace {

constexpr double kNan = std::numeric_limits<double>::quiet_NaN();
constexpr Interval kUnknown{kNan, kNan, kNan};

// The cells of one condition.
struct ConditionCells {
  double cells = 0;
  double missing = 0;
  double mean = kNan;
  double variance = kNan;  // Of the mean.
};

struct Row {
  std::string estimate;
  std::string condition;
  bool is_ratio = false;
  ConditionCells sample;
  Interval mean = kUnknown;
  Interval change = kUnknown;
  double p_value = kNan;
  double adjusted = kNan;
};

std::vector<std::string> InOrder(const std::vector<CellValue>& values,
                                 std::string CellValue::* member) {
  std::vector<std::string> names;
  for (const CellValue& value : values) {
    if (std::ranges::count(names, value.*member) == 0) names.push_back(value.*member);
  }
  return names;
}

ConditionCells CellsOf(const std::vector<CellValue>& values, const std::string& condition,
                       bool in_logs) {
  std::map<std::string, std::vector<double>> by_cell;
  for (const CellValue& v : values) {
    if (v.condition != condition) continue;
    std::vector<double>& regions = by_cell[v.cell];
    if (v.value) regions.push_back(in_logs ? std::log(*v.value) : *v.value);
  }
  std::vector<double> means;
  for (auto& [cell, regions] : by_cell) {
    if (!regions.empty())
      means.push_back(Eigen::Map<Eigen::ArrayXd>(regions.data(), std::ssize(regions)).mean());
  }
  const Eigen::Map<Eigen::ArrayXd> cells(means.data(), std::ssize(means));
  ConditionCells sample{static_cast<double>(means.size()),
                        static_cast<double>(by_cell.size() - means.size())};
  if (sample.cells > 0) sample.mean = cells.mean();
  if (sample.cells < 2) return sample;
  sample.variance = (cells - sample.mean).square().sum() / (sample.cells * (sample.cells - 1));
  // The mean of equal values is rounded, which must not pass for a tiny spread.
  if (cells.maxCoeff() - cells.minCoeff() <= 1e-12 * std::abs(sample.mean)) sample.variance = 0;
  return sample;
}

Interval StudentInterval(double value, double variance, double freedom, bool in_logs) {
  const double reach =
      variance > 0 ? quantile(boost::math::students_t(freedom), 0.975) * std::sqrt(variance) : kNan;
  if (!in_logs) return {value, value - reach, value + reach};
  return {std::exp(value), std::exp(value - reach), std::exp(value + reach)};
}

void TestAgainst(const ConditionCells& reference, Row& row) {
  const auto satterthwaite_term = [](const ConditionCells& g) {
    return g.variance * g.variance / (g.cells - 1);
  };
  const double change = row.sample.mean - reference.mean;
  const double variance = row.sample.variance + reference.variance;
  const double freedom =
      variance * variance / (satterthwaite_term(row.sample) + satterthwaite_term(reference));
  row.change = StudentInterval(change, variance, freedom, row.is_ratio);
  if (variance > 0)
    row.p_value =
        2 * cdf(boost::math::students_t(freedom), -std::abs(change) / std::sqrt(variance));
}

// Holm's method.
void AdjustForMany(std::vector<Row>& rows) {
  std::vector<Row*> tested;
  for (Row& row : rows) {
    if (!std::isnan(row.p_value)) tested.push_back(&row);
  }
  std::ranges::stable_sort(tested, {}, &Row::p_value);
  double least = 0;
  for (auto left = static_cast<double>(tested.size()); Row* row : tested)
    row->adjusted = least = std::clamp(row->p_value * left--, least, 1.0);
}

Table TableOf(const std::vector<Row>& rows) {
  std::vector<Column> columns;
  const auto add = [&](const char* name, const auto& cell_of) {
    std::vector<decltype(cell_of(Row()))> cells(rows.size());
    std::ranges::transform(rows, cells.begin(), cell_of);
    columns.push_back({name, std::move(cells)});
  };
  add("estimate", [](const Row& r) { return r.estimate; });
  add("condition", [](const Row& r) { return r.condition; });
  add("cells", [](const Row& r) { return r.sample.cells; });
  add("cells_without_value", [](const Row& r) { return r.sample.missing; });
  add("mean", [](const Row& r) { return r.mean.value; });
  add("low", [](const Row& r) { return r.mean.low; });
  add("high", [](const Row& r) { return r.mean.high; });
  add("change_as", [](const Row& r) { return std::string(r.is_ratio ? "ratio" : "difference"); });
  add("change", [](const Row& r) { return r.change.value; });
  add("change_low", [](const Row& r) { return r.change.low; });
  add("change_high", [](const Row& r) { return r.change.high; });
  add("p_value", [](const Row& r) { return r.p_value; });
  add("adjusted_p_value", [](const Row& r) { return r.adjusted; });
  return Table(std::move(columns));
}

}  // namespace

Table CompareConditions(const std::vector<CellValue>& values) {
  const std::vector<std::string> conditions = InOrder(values, &CellValue::condition);
  std::vector<Row> rows;
  for (const std::string& estimate : InOrder(values, &CellValue::estimate)) {
    std::vector<CellValue> own = values;
    std::erase_if(own, [&](const CellValue& v) { return v.estimate != estimate; });
    std::vector<double> known;
    for (const CellValue& v : own) {
      if (v.value) known.push_back(*v.value);
    }
    if (known.empty() || (known.size() > 1 && std::ranges::min(known) == std::ranges::max(known)))
      continue;
    const bool in_logs = own.front().scale == Scale::kPositive && std::ranges::min(known) > 0;
    const ConditionCells reference = CellsOf(own, conditions.front(), in_logs);
    for (const std::string& condition : conditions) {
      Row row{estimate, condition, in_logs, CellsOf(own, condition, in_logs)};
      row.mean =
          StudentInterval(row.sample.mean, row.sample.variance, row.sample.cells - 1, in_logs);
      if (condition != conditions.front()) TestAgainst(reference, row);
      rows.push_back(std::move(row));
    }
  }
  AdjustForMany(rows);
  return TableOf(rows);
}

}  // namespace unblink
