#pragma once

#include "results/result_builder.h"
#include "table/columns/quantities.h"
#include "unblink/analysis/common_options.h"

namespace unblink {

// Records the input, and says what was assumed or left out in reading it, and what is in doubt.
void PresentTable(const Quantities& table, const TableOptions& options, ResultBuilder& result);

// Says which of the options that were given have no effect on this table.
void PresentUnusedOptions(const Quantities& table, const TableOptions& options,
                          ResultBuilder& result);
void PresentUnusedOptions(const Quantities& table, const CommonOptions& options,
                          ResultBuilder& result);

// `why` completes "..., since".
void PresentUnusedOption(std::string_view key, std::string_view why, ResultBuilder& result);

}  // namespace unblink
