#pragma once

#include <optional>

#include "stages/blinking_fit.h"

namespace unblink {

// From a fit of single molecules. Throws DataError if they are too few or too crowded to serve.
Control MakeControl(const Quantities& table, const Recording& recording, const BlinkingFit& fit,
                    std::optional<double> frame_rate);

// How a table differs from its control, as the factor by which its figure is larger. Those that
// agree are empty.
struct ControlDifferences {
  std::optional<double> blink_length;
  std::optional<double> precision;
  std::optional<double> frames;
  std::optional<double> bursts;  // Only if the table's spots have fewer, as no oligomer explains.
};

ControlDifferences CompareWithControl(const Recording& recording, const BlinkingFit& fit,
                                      const Control& control);

}  // namespace unblink
