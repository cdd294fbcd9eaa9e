#pragma once

#include "analysis/common/declarations.h"
#include "unblink/analysis/calibrate.h"
#include "unblink/analysis/kinetics.h"

namespace unblink {

BoundOptions Bind(BlinkingOptions& options);
BoundOptions Bind(CalibrateOptions& options);
BoundOptions Bind(KineticsOptions& options);

}  // namespace unblink
