#pragma once

#include <vector>

#include "base/runner.h"
#include "blinking/recording.h"

namespace unblink {

struct LitSpot : Point {
  double lit_share = 0;  // Of the recording's frames.
  std::size_t localizations = 0;
};

// Takes out of the recording the spots that are lit in most of its frames, such as fiducial beads.
// One of them holds as many pairs as all molecules together, and would decide the fit.
std::vector<LitSpot> RemoveAlwaysLitSpots(Recording& recording, Runner& runner);

}  // namespace unblink
