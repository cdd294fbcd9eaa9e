#pragma once

#include "unblink/analysis/simulate.h"

namespace unblink {

// Puts the label's usual values in place of the options that are at their defaults.
SimulateOptions WithLabelPresets(SimulateOptions options);

}  // namespace unblink
