#pragma once

#include <optional>

#include "batch/running/tasks.h"

namespace unblink {

// Workers that are threads of this process. If `count` is empty, there is one for each core.
Workers ThreadWorkers(std::optional<int> count, const ProgressCallback& progress);

}  // namespace unblink
