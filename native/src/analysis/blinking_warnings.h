#pragma once

#include "analysis/blinking_study.h"

namespace unblink {

// Says where the model does not suit the data, and what the user can do about it.
void AddBlinkingWarnings(const BlinkingStudy& study, const Clock& clock, Result& result);

}  // namespace unblink
