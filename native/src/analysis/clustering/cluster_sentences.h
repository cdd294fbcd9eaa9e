// A verdict's sentences on what the clusters are like. Each has a space before it.
#pragma once

#include <string>

#include "analysis/clustering/findings.h"

namespace unblink {

// The figures of the fit that may be stated, and the list. `result` must hold the estimates and the
// diagnostics.
std::string ClusterSentences(const Subject& subject, const ClusteringFindings& found,
                             ResultBuilder& result);

}  // namespace unblink
