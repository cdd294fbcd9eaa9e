#pragma once

#include <optional>
#include <string>
#include <vector>

#include "unblink/analysis/meanings.h"
#include "unblink/table/table.h"

namespace unblink {

// One estimate in one region of a cell. It has no value where the run gave no usable one.
struct CellValue {
  std::string estimate;
  std::string condition;
  std::string cell;
  std::optional<double> value;
  Scale scale = Scale::kPositive;  // Positive ones are compared by their ratio.
};

// A row for each estimate and condition, with the cell as the unit: its regions are averaged first.
// Each condition is tested against the first to appear, by Welch's test. Estimates that are the
// same in every cell are left out. docs/batch.md explains the columns.
Table CompareConditions(const std::vector<CellValue>& values);

}  // namespace unblink
