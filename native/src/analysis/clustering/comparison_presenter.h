#pragma once

#include <optional>
#include <string>

#include "results/result_builder.h"
#include "stages/model_comparison.h"

namespace unblink {

// Adds the tables "models" and "shortcuts", the curve "model_pairs" and any warnings.
void PresentComparison(const PatternStudy& study, const ModelComparison& comparison,
                       ResultBuilder& result);

// Which models the data allow, in plain words.
std::string ComparisonVerdict(const std::optional<ModelComparison>& comparison);

}  // namespace unblink
