#pragma once

#include <vector>

#include "photophysics/fluorophore.h"

namespace unblink {

// From the options of these names, which are per second. Throws OptionError if the lists do not
// pair up.
Fluorophore GivenFluorophore(double bleach_rate, const std::vector<double>& dark_rates,
                             const std::vector<double>& return_rates, double frame_rate);

}  // namespace unblink
