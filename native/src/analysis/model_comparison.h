#pragma once

#include <string>
#include <vector>

#include "analysis/pattern_study.h"

namespace unblink {

enum class EnvelopesFor : std::uint8_t { kAll, kThoseThatFitPairs };

// Fits each model, and adds the tables "models" and "shortcuts" and the curve "model_pairs".
// Returns which models the data allow, in plain words. If none beats random molecules, it adds
// nothing. The seed is that of the first candidate.
std::string CompareFits(const PatternStudy& study,
                        const std::vector<ClusterModelOptions>& candidates, int simulations,
                        EnvelopesFor tested, Result& result, Runner& runner);

}  // namespace unblink
