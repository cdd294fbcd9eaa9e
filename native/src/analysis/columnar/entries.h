#pragma once

#include <vector>

#include "analysis/common/entry.h"

namespace unblink {

CatalogueEntry TestColumnsEntry();
CatalogueEntry SimulateColumnsEntry();

inline std::vector<CatalogueEntry> ColumnarEntries() {
  return {TestColumnsEntry(), SimulateColumnsEntry()};
}

}  // namespace unblink
