#pragma once

#include "options/bound_options.h"
#include "unblink/analysis/orientations.h"

namespace unblink {

BoundOptions Bind(TestAlignmentOptions& options);
BoundOptions Bind(SimulateOrientationsOptions& options);

}  // namespace unblink
