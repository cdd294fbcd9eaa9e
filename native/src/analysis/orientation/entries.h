#pragma once

#include <vector>

#include "analysis/common/entry.h"

namespace unblink {

CatalogueEntry TestAlignmentEntry();
CatalogueEntry SimulateOrientationsEntry();

inline std::vector<CatalogueEntry> OrientationEntries() {
  return {TestAlignmentEntry(), SimulateOrientationsEntry()};
}

}  // namespace unblink
