#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "analysis/common/session.h"
#include "stages/blinking_fit.h"
#include "unblink/analysis/blinking_options.h"

namespace unblink {

// From the options of these names, which are per second. Throws OptionError if the lists do not
// pair up.
Fluorophore GivenFluorophore(double bleach_rate, const std::vector<double>& dark_rates,
                             const std::vector<double>& return_rates, double frame_rate);

// The rates that the options give, if any, with no missed frames. Throws OptionError if they are
// incomplete, or too fast for the camera.
std::optional<Fluorophore> KnownRates(const BlinkingOptions& options);

// kAuto begins as PALM.
LabelKind KindOf(Label label);
Label OptionOf(LabelKind kind);
std::string_view InWords(LabelKind kind);

// Loads the control, if there is one. Throws OptionError for options that do not go together, or
// not with the table.
BlinkingSettings BlinkingOf(const BlinkingOptions& options, const Invocation& invocation,
                            bool has_uncertainty, Runner& runner);

// For a table of sparse single molecules.
BlinkingSettings CalibrationOf(Label label, int seed);

// What the options say of a merged table. Throws OptionError for those that need raw rows.
Known KnownOfBursts(const BlinkingOptions& options, bool has_uncertainty);

}  // namespace unblink
