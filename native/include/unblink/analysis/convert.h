#pragma once

#include "unblink/analysis/result.h"
#include "unblink/table/table_options.h"

namespace unblink {

struct ConvertOptions : TableOptions {
  bool numbers_only = false;  // Leaves out text, which ThunderSTORM cannot import.
};

// Gives "table": every row, or those of the channel chosen, with ThunderSTORM's column names and
// lengths in nm. Needs only x and y.
Result Convert(const Table& table, const ConvertOptions& options = {});

}  // namespace unblink
