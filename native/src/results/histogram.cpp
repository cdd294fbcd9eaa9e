#include "results/histogram.h"

#include <algorithm>
#include <cmath>

#include "results/columns.h"

namespace unblink {
namespace {

// The next of 1, 2, 5, 10 and so on.
double RoundWidth(double least) {
  const double power = std::pow(10, std::floor(std::log10(least)));
  for (const double step : {1, 2, 5}) {
    if (step * power >= least) return step * power;
  }
  return 10 * power;
}

}  // namespace

std::optional<Table> Histogram(const Column::Numbers& values) {
  // Rounding the width up leaves about the square root of the count as the number of bins.
  constexpr double kBinsPerRoot = 2.5;
  constexpr double kMostBins = 60;
  Column::Numbers known = values;
  std::erase_if(known, [](double value) { return std::isnan(value); });
  if (known.empty() || std::ranges::max(known) <= 0) return std::nullopt;
  const double largest = std::ranges::max(known);
  const bool are_whole = std::ranges::all_of(known, [](double v) { return v == std::round(v); });
  double width = RoundWidth(
      largest / std::min(kBinsPerRoot * std::sqrt(static_cast<double>(known.size())), kMostBins));
  if (are_whole) width = std::max(width, 1.0);
  const double last = std::floor(largest / width);
  Eigen::ArrayXd counts = Eigen::ArrayXd::Zero(static_cast<Eigen::Index>(last) + 1);
  for (const double value : known) ++counts[static_cast<Eigen::Index>(value / width)];
  // The bin of the whole numbers 0 to 4 has its middle at 2.
  const double first_middle = are_whole ? (width - 1) / 2 : width / 2;
  return Table(
      {ColumnOf("value", first_middle + width * Eigen::ArrayXd::LinSpaced(counts.size(), 0, last)),
       ColumnOf("estimate", counts)});
}

}  // namespace unblink
