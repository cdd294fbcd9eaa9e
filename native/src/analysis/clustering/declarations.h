#pragma once

#include "analysis/blinking/declarations.h"
#include "unblink/analysis/clustering.h"

namespace unblink {

BoundOptions BindPattern(PatternOptions& options);
BoundOptions Bind(ClustersOptions& options);
BoundOptions Bind(CompareOptions& options);
BoundOptions Bind(TestCsrOptions& options);
BoundOptions Bind(AnalyzeOptions& options);

}  // namespace unblink
