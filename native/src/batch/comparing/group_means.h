// Means of groups, and their differences, with the cell or the day as the unit.
#pragma once

#include <cstdint>

#include "batch/comparing/measures.h"
#include "batch/comparing/weighted_means.h"

namespace unblink {

enum class Replicates : std::uint8_t {
  kCells,
  kCellsOfTwoDays,  // Each day's level is taken out, but two cannot show how days vary.
  kDays,            // A day's cells are averaged first.
};

struct GroupEstimate {
  SumOfMeans sum;                        // In logarithms, if the measure is.
  Interval interval = kUnknownInterval;  // In the measure's own unit, or a ratio.
  Replicates replicates = Replicates::kCells;
  std::size_t cells = 0;  // With a value.
  std::size_t cells_without_value = 0;
  std::size_t days = 0;
  // Under half of some group's cells have clusters to measure, and those are not typical. There are
  // then no numbers.
  bool is_selective = false;
};

// That of the sum with these weights. Unless the two sides share cells, their labels may differ,
// so each has its own.
double SharedError(const Design& design, const Measure& measure, const GroupWeights& weights);

// A mean if no weight is negative, and else a difference. A share stays within what can be.
GroupEstimate EstimateOver(const Design& design, const Measure& measure,
                           const GroupWeights& weights);

}  // namespace unblink
