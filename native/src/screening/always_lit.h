#pragma once

#include <vector>

#include "base/runner.h"
#include "data/recording.h"
#include "unblink/table/table.h"

namespace unblink {

struct LitSpot : Point {
  double lit_share = 0;  // Of the recording's frames.
  std::size_t localizations = 0;
  double movement = 0;  // The farthest apart that it was at two times, in nm.
};

// Takes out of the recording the spots that stay lit far longer than a molecule can, such as
// fiducial beads. One of them holds as many pairs as all molecules together, and would decide the
// fit. They are returned with the longest lit first. `detections` is that column of a merged table,
// and otherwise empty.
std::vector<LitSpot> RemoveAlwaysLitSpots(Recording& recording, const Column::Numbers& detections,
                                          Runner& runner);

}  // namespace unblink
