#pragma once

#include <optional>
#include <vector>

#include "stages/blinking_fit.h"

namespace unblink {

struct TraceSet {
  std::vector<Trace> traces;
  double localizations = 0;
};

// Of the molecules in the table of a linked fit.
TraceSet ObservedTraces(const Recording& recording, const BlinkingFit& fit);

// Of molecules that are first seen when those were, and then follow the fitted label. They are
// many, and always the same.
TraceSet ModelTraces(const Recording& recording, const BlinkingFit& fit, Runner& runner);

// Means over the molecules, within the recording. Times are in frames.
struct TraceMeans {
  Interval blinks;
  Interval localizations;
  Interval burst_length;
  // Between bursts, allowing for the waits that the recording's end cut short. Empty with none.
  std::optional<Interval> dark_time;
};

TraceMeans MeansOfTraces(const Recording& recording, const BlinkingFit& fit);

}  // namespace unblink
