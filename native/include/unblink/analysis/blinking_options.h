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

// The options of every analysis that fits the blinking.
struct BlinkingOptions : CommonOptions {
  std::optional<double> noise_fraction;
  std::optional<int> dark_states;
  std::optional<double> miss_probability;
  std::optional<double> precision_scale;
  std::optional<double> precision;
  Activation activation = Activation::kAuto;
  // All three or none. They are per second, or per frame if there is no frame rate.
  std::optional<double> bleach_rate;
  std::optional<std::vector<double>> dark_rates;
  std::optional<std::vector<double>> return_rates;
};

}  // namespace unblink
