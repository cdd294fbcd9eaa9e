#pragma once

#include <span>
#include <vector>

#include "base/runner.h"
#include "photophysics/trace_model.h"

namespace unblink {

// Molecules that blink alike.
struct MoleculeType {
  double share = 1;
  TraceModel traces;
};

// Real molecules differ in all at once: one that flickers fast also tends to last. A single
// TraceModel gives the mean over them, which is what linking needs, but too few pairs of
// localizations. This fits a mixture of several to the traces, by expectation-maximisation. It
// gives `mean` alone unless the Bayesian information criterion prefers the mixture.
std::vector<MoleculeType> FitMoleculeTypes(std::span<const Trace> traces, const TraceModel& mean,
                                           double frames, Runner& runner);

}  // namespace unblink
