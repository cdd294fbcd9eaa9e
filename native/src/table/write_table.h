#pragma once

#include <ostream>

#include "base/runner.h"
#include "unblink/table/table.h"

namespace unblink {

// One header line, then plain decimals, in the form that every ThunderSTORM importer reads.
void WriteCsv(const Table& table, std::ostream& stream, Runner& runner);

}  // namespace unblink
