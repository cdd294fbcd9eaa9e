// Inference on weighted sums of means, whose groups may share units.
#pragma once

#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <vector>

#include "base/numbers.h"
#include "numerics/statistics.h"

namespace unblink {

inline constexpr Interval kUnknownInterval = {kNan, kNan, kNan};
inline constexpr double kLevelOfTests = 0.05;

struct WeightedMean {
  double weight = 0;
  std::map<std::size_t, double> values;  // By their unit, such as a cell.
};

struct SumOfMeans {
  Interval interval = kUnknownInterval;  // It has no bounds if a mean has under two values.
  double p_value = kNan;                 // Against 0.
  double error = kNan;                   // The standard error.
  double shared_error = 0;               // The part of it that more units would not lessen.
  double freedom = kNan;
  std::size_t fewest = 0;  // The values of the mean that has the fewest.
};

// For two groups this is Welch's test if they share no unit, and the paired t-test if they share
// all. With a `floor`, each group's spread is taken to grow in proportion to its mean's height
// above that, as the spread of counts does. `shared_error` is known, and adds to what the spreads
// show.
SumOfMeans SumUp(std::span<const WeightedMean> means, std::optional<double> floor = {},
                 double shared_error = 0);

// As to its error and its degrees of freedom.
SumOfMeans WithoutSharedError(SumOfMeans sum);

// How many units each group needs for a test to find so large a sum 8 times in 10.
double UnitsNeeded(const SumOfMeans& sum, double size);

// Holm's method. A NaN stays, and does not count as a test.
std::vector<double> AdjustedForMany(std::span<const double> p_values);

}  // namespace unblink
