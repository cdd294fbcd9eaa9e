#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

namespace unblink {

// Standard errors on each side of a 95% interval.
inline constexpr double kZ95 = 1.959964;

// An estimate and its 95% interval.
struct Interval {
  double value = 0;
  double low = 0;
  double high = 0;
};

inline Interval Exactly(double value) { return {value, value, value}; }

inline Interval operator*(const Interval& interval, double factor) {
  return {interval.value * factor, interval.low * factor, interval.high * factor};
}

// For a positive quantity, given the standard error of its logarithm.
inline Interval LogInterval(double value, double log_error) {
  const double factor = std::exp(std::min(kZ95 * log_error, 20.0));
  return {value, value / factor, value * factor};
}

// The inverse of LogInterval.
inline double LogError(const Interval& interval) {
  return std::log(interval.high / interval.value) / kZ95;
}

// For a quantity between 0 and 1.
inline Interval ShareInterval(double value, double error) {
  return {value, std::max(0.0, value - kZ95 * error), std::min(1.0, value + kZ95 * error)};
}

// The order statistic nearest below `share`. There must be at least one value.
inline double Quantile(std::vector<double> values, double share) {
  const auto rank = static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), values.begin() + rank, values.end());
  return values[rank];
}

}  // namespace unblink
