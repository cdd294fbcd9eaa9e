#pragma once

#include <vector>

#include "results/result_builder.h"
#include "stages/blinking_checks.h"

namespace unblink {

// Puts each diagnostic in words, with what the user can do about it.
void PresentBlinkingWarnings(const Selection& selection, const BlinkingFit& fit,
                             const std::vector<BlinkingDiagnostic>& diagnostics, const Clock& clock,
                             ResultBuilder& result);

}  // namespace unblink
