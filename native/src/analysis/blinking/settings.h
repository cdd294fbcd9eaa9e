#pragma once

#include <vector>

#include "analysis/common/session.h"
#include "stages/blinking_fit.h"
#include "unblink/analysis/blinking_options.h"

namespace unblink {

// From the options of these names, which are per second. Throws OptionError if the lists do not
// pair up.
Fluorophore GivenFluorophore(double bleach_rate, const std::vector<double>& dark_rates,
                             const std::vector<double>& return_rates, double frame_rate);

// Throws OptionError for options that do not go together, or not with the table.
BlinkingSettings BlinkingOf(const BlinkingOptions& options, const Invocation& invocation,
                            bool has_uncertainty);

}  // namespace unblink
