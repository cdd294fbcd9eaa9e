#include "analysis/result_parts.h"

#include <cmath>
#include <utility>

#include "base/text.h"

namespace unblink {

Result BeginResult(std::string analysis, const Quantities& table) {
  const TableSource& source = table.table().source();
  return {.analysis = std::move(analysis),
          .input = InputRecord{source.path, table.table().rows(), source.checksum},
          .warnings = table.warnings()};
}

Estimate MakeEstimate(std::string name, std::string label, std::optional<Interval> interval,
                      std::string unit) {
  Estimate estimate{.name = std::move(name), .label = std::move(label), .unit = std::move(unit)};
  if (!interval) return estimate;
  estimate.value = interval->value;
  if (interval->low < interval->high) {
    estimate.low = interval->low;
    estimate.high = interval->high;
  }
  return estimate;
}

Column ColumnOf(std::string name, const Eigen::ArrayXd& values) {
  Column::Numbers numbers;
  for (const double value : values) numbers.push_back(Rounded(value, 9));
  return {std::move(name), std::move(numbers)};
}

double ForTable(double value) { return std::round(value * 1e4) / 1e4; }

}  // namespace unblink
