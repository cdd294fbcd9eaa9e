#pragma once

#include <optional>
#include <vector>

#include "analysis/clustering/subject.h"
#include "stages/cluster_fit.h"
#include "stages/listing/dbscan_check.h"
#include "stages/model_comparison.h"
#include "stages/randomness_test.h"

namespace unblink {

// What `clusters` or `analyze` finds out about its subject.
struct ClusteringFindings {
  RandomnessFinding randomness;
  ClusterFinding clusters;
  // The fit that was asked for, if that was ruled out and `clusters` is of another model.
  std::optional<ClusterFinding> replaced;
  bool is_ruled_out = false;  // The model of `clusters` is.
  bool was_compared = false;
  std::optional<ModelComparison> comparison;  // If so, and some model beats random molecules.
  std::optional<ClusterList> list;            // If the molecules are in clusters.
  std::optional<DbscanCheck> dbscan;
  std::vector<double> local_densities;  // Of the points, if they are molecules.
};

}  // namespace unblink
