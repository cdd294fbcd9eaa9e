#pragma once

#include "unblink/analysis/blinking_options.h"
#include "unblink/analysis/result.h"

namespace unblink {

struct KineticsOptions : BlinkingOptions {
  bool quick = false;  // Stop at the moment estimate.
};

// How the fluorophore blinks, how many molecules there are, and how much is background, under the
// model of Jensen, Williamson and Hahn (2022). Needs unmerged rows with x, y and frame.
Result FitKinetics(const Table& table, const KineticsOptions& options = {},
                   const ProgressCallback& progress = {});

}  // namespace unblink
