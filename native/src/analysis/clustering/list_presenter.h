#pragma once

#include "analysis/clustering/findings.h"

namespace unblink {

// The clusters one by one with their histograms, the cross-check by DBSCAN, and what each molecule
// gets of both.
void PresentList(const Subject& subject, const ClusteringFindings& found, ResultBuilder& result);

}  // namespace unblink
