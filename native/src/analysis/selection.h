#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/runner.h"
#include "blinking/recording.h"
#include "table/quantities.h"
#include "unblink/analysis/blinking_options.h"

namespace unblink {

// The part of a table that the options ask for.
struct Selection {
  Recording recording;
  std::optional<Interval> noise_fraction;  // If it was given, or a background window was.
};

// Throws DataError if too little is left to fit. Adds to `warnings`.
Selection SelectRecording(const Quantities& table, const BlinkingOptions& options,
                          std::vector<std::string>& warnings, Runner& runner);

}  // namespace unblink
