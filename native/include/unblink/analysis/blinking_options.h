#pragma once

#include <cstdint>
#include <optional>

#include "unblink/geometry/rectangle.h"

namespace unblink {

// When molecules first light up.
enum class Activation : std::uint8_t {
  kAuto,         // As observed; a rate is reported if an exponential fits.
  kExponential,  // At one rate per unactivated molecule, as under a constant laser.
  kSteady,       // Evenly over the recording, as under a well-ramped laser.
};

// The options of every analysis that fits the blinking. An empty one is found from the table.
// Lengths are in nm. docs/options.md explains each.
struct BlinkingOptions {
  std::optional<double> frame_rate;  // Per second. If empty, times are in frames.
  std::optional<double> pixel_size;
  std::optional<Rectangle> window;
  std::optional<int> first_frame;
  std::optional<int> last_frame;
  std::optional<Rectangle> background_window;
  std::optional<double> noise_fraction;
  std::optional<int> dark_states;
  std::optional<double> miss_probability;
  std::optional<double> precision_scale;
  std::optional<double> precision;
  Activation activation = Activation::kAuto;
  int seed = 0;
  std::optional<int> threads;
};

}  // namespace unblink
