#pragma once

#include "analysis/common/session.h"
#include "stages/activation_fit.h"
#include "unblink/analysis/blinking_options.h"

namespace unblink {

// What the stages up to linking find in one table.
struct BlinkingFindings {
  Selection selection;
  BlinkingFit fit;
  ActivationFit activation;
};

// Runs those stages and presents what `kinetics` gives. Fills in the frames that were analysed.
BlinkingFindings MeasureBlinking(const Session& session, BlinkingOptions& resolved, bool links);

// The same with linking, and also presents the molecules, as `correct` does.
BlinkingFindings CorrectBlinking(const Session& session, BlinkingOptions& resolved);

}  // namespace unblink
