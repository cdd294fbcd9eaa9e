#pragma once

#include <string>

#include "analysis/common/session.h"
#include "stages/activation_fit.h"
#include "unblink/analysis/blinking_options.h"

namespace unblink {

// What the stages up to linking find in one table.
struct BlinkingFindings {
  Selection selection;
  BlinkingFit fit;
  ActivationFit activation;
  Clock clock;
};

// Runs those stages after the selection, and presents them. Fills in the frames that were analysed.
BlinkingFindings StudyBlinking(const Session& session, Selection selection,
                               const BlinkingSettings& settings, CommonOptions& resolved);

// The same from the table on, which is what `kinetics` gives. Also fills in a label that was
// chosen.
BlinkingFindings MeasureBlinking(const Session& session, BlinkingOptions& resolved, RowUse use,
                                 bool links);

// The same with linking, and also presents the molecules, as `correct` does.
BlinkingFindings CorrectBlinking(const Session& session, BlinkingOptions& resolved);

// The counts and the choice of label for a verdict, with a space before them.
std::string CountSentences(const BlinkingFindings& found, ResultBuilder& result);

}  // namespace unblink
