#pragma once

#include "options/bound_options.h"
#include "unblink/analysis/simulate.h"

namespace unblink {

BoundOptions Bind(SimulateOptions& options);

}  // namespace unblink
