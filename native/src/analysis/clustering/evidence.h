// Whether a cluster model is to be fitted at all.
#pragma once

#include "stages/randomness_test.h"
#include "stages/structure.h"
#include "unblink/analysis/clustering.h"

namespace unblink {

// Enough for strong evidence, and for ruling out a model.
inline constexpr int kDecidingSimulations = 199;

Evidence EvidenceFor(const ModelFamily& family, const RandomnessFinding& test);

// The test that `test-csr` makes by default, for an analysis that only needs its answer.
RandomnessFinding DecideOnRandomness(const PatternStudy& study, const PatternOptions& options,
                                     Runner& runner);

}  // namespace unblink
