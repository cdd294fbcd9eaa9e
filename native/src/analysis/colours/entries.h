#pragma once

#include <vector>

#include "analysis/common/entry.h"

namespace unblink {

CatalogueEntry ColocalizeEntry();
CatalogueEntry SimulateColoursEntry();

inline std::vector<CatalogueEntry> ColourEntries() {
  return {ColocalizeEntry(), SimulateColoursEntry()};
}

}  // namespace unblink
