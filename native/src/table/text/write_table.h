#pragma once

#include <ostream>
#include <string_view>

#include "base/runner.h"
#include "unblink/table/table.h"

namespace unblink {

// A cell as it was before WriteCsv put an apostrophe in front, to keep it from being a formula.
std::string_view WithoutFormulaGuard(std::string_view cell);

// One header line, then plain decimals, in the form that every ThunderSTORM importer reads.
// Returns the CRC-32 of what it wrote.
std::uint32_t WriteCsv(const Table& table, std::ostream& stream, Runner& runner);

}  // namespace unblink
