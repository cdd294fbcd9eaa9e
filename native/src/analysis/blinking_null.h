#pragma once

#include "analysis/pattern_study.h"
#include "fitting/resampling.h"

namespace unblink {

// The localizations in the region of `molecules`.
Field LocalizationsIn(const Field& molecules, const Recording& recording);

// Localizations of random molecules that blink as fitted, with background: as many as in
// `localizations` on average, and with the table's own uncertainties and activation times.
// Both arguments must outlive the source.
PatternSource RandomBlinking(const Field& localizations, const BlinkingStudy& study,
                             Runner& runner);

}  // namespace unblink
