#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "stages/listing/cluster_list.h"

namespace unblink {

// What is empty follows from the list of clusters.
struct DbscanSettings {
  std::optional<double> radius;
  std::optional<int> fewest;
};

struct DbscanCheck {
  DbscanSettings asked;
  double radius = 0;
  int fewest = 0;
  std::vector<std::uint32_t> labels;
  std::optional<double> agreement;  // With the list, as an adjusted Rand index.
};

// DBSCAN of the study's points. Empty if there is neither a radius nor a listed cluster.
std::optional<DbscanCheck> CheckByDbscan(const PatternStudy& study,
                                         const std::optional<ClusterList>& list,
                                         const DbscanSettings& settings, Runner& runner);

}  // namespace unblink
