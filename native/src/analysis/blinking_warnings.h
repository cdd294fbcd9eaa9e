#pragma once

#include "analysis/blinking_study.h"

namespace unblink {

// Say where the model does not suit the data, and where it does but some estimates are rough, and
// what the user can do about it.
void WarnOfUnsuitableData(const BlinkingStudy& study, const Clock& clock, Result& result);
void WarnOfRoughEstimates(const BlinkingStudy& study, Result& result);

}  // namespace unblink
