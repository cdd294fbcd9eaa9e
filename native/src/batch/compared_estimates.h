#pragma once

#include <string>
#include <vector>

#include "batch/condition_contrasts.h"
#include "unblink/analysis/result.h"

namespace unblink {

// One run of a batch. If it failed, it has no estimates.
struct RunEstimates {
  std::string condition;
  std::string cell;
  std::vector<Estimate> estimates;
};

struct ComparedEstimates {
  std::vector<CellValue> values;  // For each estimate that can be compared, one for each run.
  // Those that describe the cells, but cannot be compared.
  std::vector<std::string> not_from_data;
  std::vector<std::string> of_mixed_units;
};

// Goes by each estimate's group, origin and unit, and by whether it is usable.
ComparedEstimates ChooseCompared(const std::vector<RunEstimates>& runs);

}  // namespace unblink
