#pragma once

#include <string>

#include "results/result_builder.h"
#include "stages/blinking_fit.h"

namespace unblink {

// The estimates and warnings about the kind of label, the sites and a control, for a linked fit.
void PresentLabel(const Recording& recording, const BlinkingFit& fit, const Clock& clock,
                  ResultBuilder& result);

// Says so if a control is small or crowded.
void PresentControlQuality(const Control& control, ResultBuilder& result);

// Sentences for a verdict, each with a space before it. They are empty if there is nothing to say.
std::string LabelSentence(const BlinkingFit& fit, const Clock& clock);
std::string SiteSentence(const BlinkingFit& fit);

}  // namespace unblink
