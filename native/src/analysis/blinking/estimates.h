#pragma once

#include <vector>

#include "results/result_builder.h"
#include "stages/activation_fit.h"

namespace unblink {

// The rates and what follows from them alone. Pooling and a simulation's truth state them too.
std::vector<Estimate> RateEstimates(const KineticsFit& fit, const BlinkingOrigins& origins,
                                    const Clock& clock);
Interval LocalizationsPerMolecule(const KineticsFit& fit);
// That over a molecule's life, or within the recording for a label that may well outlast it.
Interval LocalizationsPerMolecule(const Recording& recording, const BlinkingFit& fit);
Table DarkStateTable(const KineticsFit& fit, const Clock& clock);

// Adds all estimates and the table of dark states, and says why any estimate is missing.
void PresentBlinkingEstimates(const Selection& selection, const BlinkingFit& fit,
                              const ActivationFit& activation, const Clock& clock,
                              ResultBuilder& result);

}  // namespace unblink
