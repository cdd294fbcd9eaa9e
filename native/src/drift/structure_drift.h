#pragma once

#include <optional>

#include "base/runner.h"
#include "data/recording.h"

namespace unblink {

// About how far, in nm, the sample's structures move during the recording. Empty if chance can
// explain it. Evenly spread molecules have no structure, and so show no drift.
std::optional<double> DriftOfStructures(const Recording& recording, Runner& runner);

}  // namespace unblink
