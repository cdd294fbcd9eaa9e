#pragma once

#include "results/result_builder.h"
#include "stages/activation_fit.h"
#include "stages/blinking_checks.h"

namespace unblink {

// Adds "close_pairs", "activation" and, if molecules were linked, "residual_blinking".
void PresentBlinkingCurves(const Recording& recording, const BlinkingFit& fit,
                           const ActivationFit& activation, const BlinkingChecks& checks,
                           const Clock& clock, ResultBuilder& result);

}  // namespace unblink
