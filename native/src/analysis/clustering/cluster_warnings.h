#pragma once

#include "results/result_builder.h"
#include "stages/cluster_fit.h"

namespace unblink {

// Puts each diagnostic of a fit in words, with what the user can do about it.
void PresentClusterWarnings(const PatternStudy& study, const ClusterFinding& finding,
                            ResultBuilder& result);

}  // namespace unblink
