#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "results/result_builder.h"
#include "stages/cluster_fit.h"

namespace unblink {

// What the estimate of this name is under a model, which may have its own or label one its own way.
// Throws an Error if there is none.
EstimateKind KindUnder(const ClusterModel& model, std::string_view name);

// A model's parameters, as a simulation's truth.
std::vector<Estimate> TrueParameters(const PointModel& model);

// The fitted parameters with their bootstrap intervals, and the table "bootstrap". If the finding
// has `replaced` another, the size stays that one's.
void PresentClusterEstimates(const PatternStudy& study, const ClusterFinding& finding,
                             const std::optional<ClusterFinding>& replaced, ResultBuilder& result);

}  // namespace unblink
