#pragma once

#include <vector>

#include "analysis/clustering/declarations.h"
#include "columnar/volume.h"
#include "unblink/analysis/columns.h"

namespace unblink {

BoundOptions Bind(TestColumnsOptions& options);
BoundOptions Bind(SimulateColumnsOptions& options);

// Throws OptionError unless the option `axis` is a direction.
columnar::Vector DirectionOfAxis(const std::vector<double>& axis);

}  // namespace unblink
