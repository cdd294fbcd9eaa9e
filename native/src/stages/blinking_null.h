#pragma once

#include "fitting/resampling.h"
#include "stages/activation_fit.h"
#include "stages/observed_pattern.h"

namespace unblink {

// The localizations in the region of `molecules`.
ObservedPattern LocalizationsIn(const ObservedPattern& molecules, const Recording& recording);

// Localizations of random molecules that blink as fitted, with background: as many as in
// `localizations` on average, and with the table's own uncertainties and activation times.
// All arguments must outlive the source.
PatternSource RandomBlinking(const ObservedPattern& localizations, const Recording& recording,
                             const BlinkingFit& blinking, const ActivationFit& activation,
                             Runner& runner);

}  // namespace unblink
