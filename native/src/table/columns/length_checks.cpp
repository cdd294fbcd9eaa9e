#include "table/columns/length_checks.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

namespace unblink {
namespace {

using enum Role;
using Numbers = Column::Numbers;

// The numbers in this file are judgements, and lengths are in nm.

constexpr std::size_t kFewestRowsToCheck = 5;
constexpr std::size_t kLengthsSampled = 5000;
constexpr double kWildShare = 0.02;  // At either end.
// The widest cameras have 2560 pixels, and most movies are of 512 or fewer.
constexpr double kWidestCamera = 2560;
constexpr double kUsualCamera = 520;
// Less than one spot. With a header in nm, only so small a field is doubted.
constexpr double kSmallestFieldInNm = 100;
constexpr double kLargestField = 1e6;
// A precision in pixels or micrometres is below the first. The second is twice a spot's width.
constexpr double kFinestPrecision = 0.5;
constexpr double kCoarsestPrecision = 250;
// Rounding to a step adds a twelfth of its square to the variance. At so many uncertainties, that
// is a third of the variance itself.
constexpr double kCoarsestStep = 2;
constexpr double kPrecisionIfUnknown = 20;

// Finite, in ascending order, and from rows spread over the table.
template <class Value>
Numbers SortedSample(const Quantities& table, const Value& value_of) {
  Numbers sample;
  const std::size_t rows = table.table().rows();
  for (std::size_t row = 0; row < rows; row += 1 + rows / kLengthsSampled) {
    if (table.IsTaken(row) && std::isfinite(value_of(row))) sample.push_back(value_of(row));
  }
  std::ranges::sort(sample);
  return sample;
}

Numbers PositionsAlong(const Quantities& table, Role axis) {
  const Numbers values = table.Values(axis);
  Numbers sample = SortedSample(table, [&](std::size_t row) { return values[row]; });
  const auto wild = static_cast<std::ptrdiff_t>(kWildShare * static_cast<double>(sample.size()));
  return {sample.begin() + wild, sample.end() - wild};
}

// The medians of the rows' own, and of that of one detection.
std::optional<std::pair<double, double>> MedianPrecisions(const Quantities& table) {
  if (!table.Find(kUncertainty)) return std::nullopt;
  const Numbers stated = table.Values(kUncertainty);
  const Numbers detections = table.Find(kDetections) ? table.Values(kDetections) : Numbers();
  const auto median = [&](bool of_one) {
    const Numbers sample = SortedSample(table, [&](std::size_t row) {
      const double count = of_one && !detections.empty() ? std::max(1.0, detections[row]) : 1;
      return stated[row] > 0 ? stated[row] * std::sqrt(count) : NAN;
    });
    return sample.empty() ? 0 : sample[sample.size() / 2];
  };
  const double own = median(false);
  return own > 0 ? std::optional(std::pair(own, median(true))) : std::nullopt;
}

// 0 if the sorted values lie on no grid.
double GridStep(Numbers values) {
  constexpr std::size_t kFewestPlaces = 10;
  constexpr double kTolerance = 0.02;  // Of a step, for numbers that were rounded again.
  values.erase(std::ranges::unique(values).begin(), values.end());
  if (values.size() < kFewestPlaces) return 0;
  Numbers gaps;
  for (std::size_t i = 1; i < values.size(); ++i) gaps.push_back(values[i] - values[i - 1]);
  const double step = std::ranges::min(gaps);
  const auto is_whole = [&](double gap) {
    return std::abs(gap / step - std::round(gap / step)) < kTolerance;
  };
  return std::ranges::all_of(gaps, is_whole) ? step : 0;
}

void CheckField(const Quantities& table, const Numbers& x, const Numbers& y,
                std::optional<double> precision, LengthDoubts& doubts) {
  const double side = std::max(x.back() - x.front(), y.back() - y.front());
  if (side > kLargestField) doubts.large_field = side;
  // A precision that suits nm vouches for the positions, if it has their unit.
  const auto states_unit = [&](Role role) {
    return !table.format().names[table.Require(role).column].unit.empty();
  };
  if (precision > kFinestPrecision * 2 && (states_unit(kX) || !states_unit(kUncertainty))) return;
  const double reach = std::max({-x.front(), x.back(), -y.front(), y.back()});
  const bool is_stated = states_unit(kX) || table.Require(kX).unit != "nm";
  // A program's habit makes nm likelier, though another may have copied its headers.
  const double doubted = table.is_unit_assumed() ? kWidestCamera : kUsualCamera;
  if (reach > (is_stated ? kSmallestFieldInNm : doubted)) return;
  doubts.small_reach = reach;
  doubts.could_be_a_small_field = reach > kUsualCamera;
}

}  // namespace

LengthDoubts CheckLengths(const Quantities& table, const TableOptions& options) {
  LengthDoubts doubts;
  const Numbers x = PositionsAlong(table, kX);
  const Numbers y = PositionsAlong(table, kY);
  if (std::min(x.size(), y.size()) < kFewestRowsToCheck) return doubts;
  std::optional<double> precision;
  if (const auto medians = MedianPrecisions(table)) {
    precision = medians->second;
    if (options.uncertainty_unit == LengthUnit::kAuto) {
      if (*precision < kFinestPrecision) doubts.fine_precision = precision;
      if (medians->first > kCoarsestPrecision) doubts.coarse_precision = medians->first;
    }
  }
  if (options.position_unit == LengthUnit::kAuto) CheckField(table, x, y, precision, doubts);
  const double step = std::min(GridStep(x), GridStep(y));
  if (step > kCoarsestStep * std::max(kFinestPrecision, precision.value_or(kPrecisionIfUnknown)))
    doubts.grid_step = step;
  return doubts;
}

}  // namespace unblink
