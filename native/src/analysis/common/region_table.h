#pragma once

#include <vector>

#include "geometry/region.h"
#include "unblink/table/table.h"

namespace unblink {

// Those of a result's table "region", which may be empty.
std::vector<Ring> OutlinesIn(const Table& region);

}  // namespace unblink
