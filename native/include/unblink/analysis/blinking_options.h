#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "unblink/analysis/common_options.h"

namespace unblink {

// When molecules first light up.
enum class Activation : std::uint8_t {
  kAuto,         // As observed; a rate is reported if an exponential fits.
  kExponential,  // At one rate per unactivated molecule, as under a constant laser.
  kSteady,       // Evenly over the recording, as under a well-ramped laser.
};

// What makes the molecules blink.
enum class Label : std::uint8_t {
  kAuto,    // Chosen from the table. A simulation takes it as kPalm.
  kPalm,    // A protein that is activated once, and soon bleaches.
  kDstorm,  // A dye that returns from long dark times, until it bleaches.
  kPaint,   // A docking strand, to which imager strands bind all through the recording.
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
  Label label = Label::kAuto;
  // The UTF-8 path of a text table of sparse single molecules with the same label and imaging, or
  // of the label.json that was saved from one.
  std::optional<std::string> control;
  // With a control: the share of the proteins that is labelled and seen. If empty, all are.
  std::optional<double> detection_efficiency;
};

}  // namespace unblink
