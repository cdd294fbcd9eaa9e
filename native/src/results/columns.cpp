#include "results/columns.h"

#include <cmath>

#include "base/text.h"

namespace unblink {

Column ColumnOf(std::string name, const Eigen::ArrayXd& values) {
  Column::Numbers numbers;
  for (const double value : values) numbers.push_back(Rounded(value, 9));
  return {std::move(name), std::move(numbers)};
}

double ForTable(double value) { return std::round(value * 1e4) / 1e4; }

Table CurveOverDistance(const Eigen::ArrayXd& radii, const Eigen::ArrayXd& estimate,
                        const Eigen::ArrayXd& theory) {
  return Table({ColumnOf("r", radii), ColumnOf("estimate", estimate), ColumnOf("theory", theory)});
}

}  // namespace unblink
