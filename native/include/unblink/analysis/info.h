#pragma once

#include "unblink/analysis/result.h"
#include "unblink/table/table_options.h"

namespace unblink {

// Says in its verdict how the table is understood: its format, columns, units and channels. The
// estimates are its row count and ranges.
Result Info(const Table& table, const TableOptions& options = {});

}  // namespace unblink
