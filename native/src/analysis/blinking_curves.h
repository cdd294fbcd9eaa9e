#pragma once

#include "analysis/blinking_study.h"

namespace unblink {

// Adds "close_pairs", "activation" and, if molecules were linked, "residual_blinking", with a
// warning for each that shows a misfit.
void AddBlinkingCurves(const BlinkingStudy& study, const Clock& clock, Result& result,
                       Runner& runner);

}  // namespace unblink
