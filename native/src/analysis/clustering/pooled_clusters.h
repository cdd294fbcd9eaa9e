// One cluster fit over several regions, each of which may be too sparse for its own.
#pragma once

#include <cstddef>
#include <set>
#include <string>
#include <vector>

#include "results/result_builder.h"
#include "stages/pattern_study.h"

namespace unblink {

struct PooledRegion {
  Region region;
  LinkedSites linked;  // Its sites are those in the region. It has no molecules and no draws.
  std::size_t cell = 0;
};

// For molecules that were not linked, and so are in no other table: adds the table "points".
void RecordPoints(const PatternStudy& study, ResultBuilder& result);

// Whether the result is of a cluster fit, and lists its molecules. Its tables may be empty.
bool CanBePooled(const Result& result);
// The tables that RegionToPool needs.
std::set<std::string> TablesToPool();
PooledRegion RegionToPool(const Result& result, std::size_t cell);

// As `clusters` on all regions side by side, with its options, but with no list. With several
// cells, the intervals come from leaving each out, and so hold the differences between them.
Result FitPooledClusters(const std::vector<PooledRegion>& regions, const OptionValues& given,
                         const ProgressCallback& progress);

}  // namespace unblink
