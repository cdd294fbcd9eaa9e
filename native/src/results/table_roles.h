#pragma once

#include <algorithm>

#include "unblink/analysis/result.h"

namespace unblink {

// The first table in this role, or null.
inline const Table* TableInRole(const Result& result, TableRole role) {
  const auto found = std::ranges::find(result.tables, role, &NamedTable::role);
  return found == result.tables.end() ? nullptr : &found->table;
}

}  // namespace unblink
