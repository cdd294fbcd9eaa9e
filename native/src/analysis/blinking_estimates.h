#pragma once

#include <optional>
#include <vector>

#include "analysis/blinking_study.h"

namespace unblink {

// What follows from an exponential activation.
struct ActivationSummary {
  Interval rate;  // Per frame.
  Interval molecules_total;
};

// The estimates of `kinetics`. A simulation states its truth in the same form.
std::vector<Estimate> KineticsEstimates(const KineticsFit& fit,
                                        const std::optional<ActivationSummary>& activation,
                                        const Clock& clock);

Table DarkStateTable(const KineticsFit& fit, const Clock& clock);

// Adds the estimates and the table of dark states, and says why any estimate is missing.
void AddBlinkingEstimates(const BlinkingStudy& study, const Clock& clock, Result& result);

}  // namespace unblink
