#pragma once

#include "analysis/clustering/findings.h"

namespace unblink {

// The fit with its estimates, curves, test and warnings, and the list of clusters.
void PresentClusters(const Subject& subject, const ClusteringFindings& found,
                     ResultBuilder& result);

}  // namespace unblink
