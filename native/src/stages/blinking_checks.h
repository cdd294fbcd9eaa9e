#pragma once

#include <optional>
#include <vector>

#include "linking/residual_blinking.h"
#include "stages/blinking_diagnostics.h"
#include "stages/blinking_fit.h"

namespace unblink {

// The weighted close pairs in each lag bin, beside the model's.
struct ClosePairComparison {
  Eigen::ArrayXd observed;
  Eigen::ArrayXd margin;  // Half the width of its 95% interval.
  Eigen::ArrayXd fitted;
  Eigen::ArrayXd repeats;  // The part of that which is from one molecule.
};

struct BlinkingChecks {
  ClosePairComparison close_pairs;
  std::optional<NeighborsByLag> residual_blinking;  // If the molecules were linked.
  std::vector<BlinkingDiagnostic> diagnostics;
};

// Holds the fit against the data.
BlinkingChecks CheckBlinking(const Selection& selection, const BlinkingFit& fit, Runner& runner);

}  // namespace unblink
