#pragma once

#include <string>
#include <vector>

#include "table/columns/quantities.h"

namespace unblink {

// The rows that are taken, with ThunderSTORM's column names and lengths in nm.
// Other columns stay as they are. `numbers_only` numbers the channels and drops other text.
Table StandardTable(const Quantities& table, bool numbers_only, std::vector<std::string>& warnings);

}  // namespace unblink
