#pragma once

#include <optional>

#include "analysis/clustering/subject.h"
#include "stages/cluster_fit.h"
#include "stages/model_comparison.h"
#include "stages/randomness_test.h"

namespace unblink {

// What `analyze` finds out about its subject.
struct AnalyzeFindings {
  RandomnessFinding randomness;
  ClusterFinding clusters;
  std::optional<EnvelopeFinding> goodness_of_fit;  // If a model was fitted.
  bool was_compared = false;
  std::optional<ModelComparison> comparison;  // If so, and some model beats random molecules.
};

}  // namespace unblink
