#pragma once

#include "stages/blinking_fit.h"

namespace unblink {

// Links the table, and chooses the kind of label if the settings leave it open. `fit` holds the
// moment estimate, and gets what linking finds.
void LinkAndChooseLabel(const Recording& recording, const Precision& precision,
                        const BlinkingSettings& settings, BlinkingFit& fit, Runner& runner);

}  // namespace unblink
