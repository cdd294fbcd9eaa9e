#pragma once

#include "analysis/common/declarations.h"
#include "unblink/analysis/summary.h"

namespace unblink {

BoundOptions Bind(SummaryOptions& options);

}  // namespace unblink
