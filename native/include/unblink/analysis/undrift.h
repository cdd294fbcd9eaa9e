#pragma once

#include <optional>

#include "unblink/analysis/result.h"
#include "unblink/table/table_options.h"

namespace unblink {

struct UndriftOptions : TableOptions {
  std::optional<int> threads;  // If empty, one for each core. The result does not depend on it.
};

// Measures how the sample moved, from beads and from the sample itself. Gives the curve "drift",
// and "localizations": the rows as Convert gives them, each moved to where it would lie had the
// sample stayed at its mean position. If the table cannot tell the drift, none is moved.
Result Undrift(const Table& table, const UndriftOptions& options = {},
               const ProgressCallback& progress = {});

}  // namespace unblink
