#pragma once

#include "analysis/clustering/subject.h"
#include "stages/cluster_fit.h"

namespace unblink {

// Adds a cluster fit's estimates, curves, tables and warnings.
void PresentClusters(const Subject& subject, const ClusterFinding& finding, ResultBuilder& result);

}  // namespace unblink
