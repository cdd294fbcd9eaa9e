#pragma once

#include <optional>

#include "analysis/clustering/subject.h"
#include "stages/field/strength.h"

namespace unblink {

// The density and the clustering strength. Both are empty for points that are not molecules.
void PresentStrength(const Subject& subject, const std::optional<Strength>& strength, double radius,
                     ResultBuilder& result);

}  // namespace unblink
