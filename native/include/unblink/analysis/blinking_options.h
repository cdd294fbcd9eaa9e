#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "unblink/analysis/common_options.h"

namespace unblink {

// When molecules first light up.
enum class Activation : std::uint8_t {
  kAuto,         // As observed; a rate is reported if an exponential fits.
  kExponential,  // At one rate per unactivated molecule, as under a constant laser.
  kSteady,       // Evenly over the recording, as under a well-ramped laser.
};

// The options of every analysis that fits the blinking. A value that is given is not fitted.
struct BlinkingOptions : CommonOptions {
  std::optional<double> noise_fraction;    // The share of the localizations that is background.
  std::optional<int> dark_states;          // From which a molecule can return, from 1 to 3.
  std::optional<double> miss_probability;  // That a lit molecule is not localized in a frame.
  std::optional<double> precision_scale;   // The true localization error over the stated one.
  std::optional<double> precision;  // That error in nm along one axis, if the table states none.
  Activation activation = Activation::kAuto;
  // All three or none. They are per second, or per frame if there is no frame rate.
  std::optional<double> bleach_rate;                // While the molecule is lit.
  std::optional<std::vector<double>> dark_rates;    // Into each dark state.
  std::optional<std::vector<double>> return_rates;  // Out of each.
};

}  // namespace unblink
