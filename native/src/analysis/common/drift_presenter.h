#pragma once

#include <string>

#include "results/result_builder.h"
#include "stages/field/drift_correction.h"

namespace unblink {

// The estimates, the curves, and what is in doubt.
void PresentDrift(const DriftCorrection& correction, ResultBuilder& result);

// What was found and done, in plain words.
std::string DriftVerdict(const DriftCorrection& correction);

// For a methods paragraph. Empty if nothing was moved.
std::string DriftMethods(const DriftCorrection& correction);

}  // namespace unblink
