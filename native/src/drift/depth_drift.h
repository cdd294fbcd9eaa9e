#pragma once

#include <optional>

#include "data/recording.h"

namespace unblink {

// About how far, in nm, the mean z moves during the recording. Empty if chance can explain it, or
// it is too little to matter.
std::optional<double> DriftOfDepth(const Recording& recording);

}  // namespace unblink
