#pragma once

#include "analysis/clustering/findings.h"

namespace unblink {

void PresentClusterWarnings(const PatternStudy& study, const ClusteringFindings& found,
                            ResultBuilder& result);

}  // namespace unblink
