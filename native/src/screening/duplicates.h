// One spot that stands twice in one frame would count as two molecules lit side by side.
#pragma once

#include <vector>

#include "base/runner.h"
#include "data/recording.h"
#include "screening/leave_out.h"

namespace unblink {

// Of rows with the same frame and position, keeps the most precise. `depths` are those of a
// Recording.
LeftOut RemoveDuplicates(std::vector<Localization>& rows, const std::vector<Depth>& depths);

// Does the same for rows within `radius` in one frame and at one depth, but only if there are far
// more of them than neighbours that are lit together by chance can explain.
LeftOut RemoveDoubleDetections(Recording& recording, double radius, Runner& runner);

}  // namespace unblink
