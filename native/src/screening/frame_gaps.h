#pragma once

#include "data/recording.h"

namespace unblink {

// Finds the runs of frames in which the camera cannot have been recording, as where movies were
// joined or frames were filtered out. The rows after each are renumbered to close it, and it is
// noted in the recording.
void CloseFrameGaps(Recording& recording);

}  // namespace unblink
