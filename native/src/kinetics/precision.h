#pragma once

#include <optional>

#include "base/runner.h"
#include "data/recording.h"
#include "kinetics/known.h"
#include "numerics/statistics.h"

namespace unblink {

struct Precision {
  Interval scale;          // True error over stated uncertainty.
  double stray_share = 0;  // Of localizations; see kStrayVariance.
  double repeats = 0;      // Pairs in consecutive frames that are not there by chance.
  bool converged = true;
  double repeat_share = 0;  // Of the localizations, those that begin such a pair.
};

// The localizations that each is compared with: so many frames later, and within this radius in nm.
// With none, it is far wider than any error.
struct StepRange {
  Frame shortest = 1;
  Frame longest = 1;
  std::optional<double> radius;
};

// From the distances between localizations a few frames apart, which are a mixture of repeats
// of one molecule, repeats with a stray position, and pairs of distinct molecules.
Precision EstimatePrecision(const Recording& recording, const Known& known, Runner& runner,
                            StepRange range = {});

}  // namespace unblink
