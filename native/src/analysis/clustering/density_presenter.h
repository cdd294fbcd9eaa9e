#pragma once

#include <string>

#include "results/result_builder.h"
#include "stages/observed_pattern.h"

namespace unblink {

// The table "density" and its variation, if the density was allowed to vary.
void PresentDensity(const ObservedPattern& observed, ResultBuilder& result);

// Whether the density varies, for a verdict and for a methods paragraph. Each has a space before
// it.
std::string DensitySentence(const ObservedPattern& observed);
std::string DensityMethods(const ObservedPattern& observed);

}  // namespace unblink
