#pragma once

#include <vector>

#include "batch/planning/design.h"
#include "batch/running/shared_work.h"

namespace unblink {

// Cluster fits over several regions. Where none was made, the run is still waiting.
struct PooledFits {
  std::vector<Run> of_samples;  // Made where some region of the cell has no fit of its own.
  std::vector<Run> of_groups;
};

PooledFits FitPooled(const Design& design, const std::vector<Run>& runs, const Workshop& workshop);

}  // namespace unblink
