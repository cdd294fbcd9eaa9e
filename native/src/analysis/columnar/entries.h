#pragma once

#include <vector>

#include "analysis/common/entry.h"

namespace unblink {

inline std::vector<CatalogueEntry> ColumnarEntries() { return {}; }

}  // namespace unblink
