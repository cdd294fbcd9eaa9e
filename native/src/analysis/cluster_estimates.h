#pragma once

#include <vector>

#include "analysis/cluster_study.h"

namespace unblink {

// The share of the molecules seen that is among the points. A molecule seen once often passes for
// background.
Interval ListedShare(const PatternStudy& study);

// Whether a fit has anything to say about the share of random points.
inline bool GivesShare(const ModelFamily& family) {
  return !family.traits().is_pairs_only || family.PairsSettleShare();
}

// A model's parameters under the names of the estimates, as a simulation's truth.
std::vector<Estimate> ModelEstimates(const PointModel& model);

// Adds the model's estimates, with intervals and the table "bootstrap" from `refits`, which are
// what succeeded of `attempts`.
void AddClusterEstimates(const PatternStudy& study, const ClusterFinding& finding,
                         const std::vector<PointModel>& refits, int attempts, Result& result);

}  // namespace unblink
