#pragma once

#include <vector>

#include "stages/cluster_fit.h"

namespace unblink {

// An interval that spans more than these factors says nothing that a reader could use.
inline constexpr double kWidestLengthFactor = 4;
inline constexpr double kWidestCountFactor = 10;

// The ways in which the fit of a finding, with its refits, is in doubt or means nothing.
std::vector<ClusterDiagnostic> CheckClusterFit(const ObservedPattern& observed,
                                               const ClusterFinding& finding, const ModelFit& fit);

// Whether the diagnostics leave the diameters, the count and the model's own parameters to be
// stated.
bool IsDetermined(const ClusterFinding& finding);

}  // namespace unblink
