#pragma once

#include <span>

#include "base/runner.h"
#include "data/molecule.h"
#include "data/recording.h"
#include "photophysics/trace_model.h"

namespace unblink {

// Gives `model` a larger share of the one dark time that best explains what linking has left: two
// molecules on one spot more often at some lags than at others. Distinct molecules, oligomers among
// them, light up with no regard to each other, and so add nothing.
void AddSlowReturns(const Recording& recording, std::span<const DrawnMolecule> molecules,
                    TraceModel& model, Runner& runner);

}  // namespace unblink
