#pragma once

#include <optional>

#include "drift/knots.h"
#include "drift/path_posterior.h"

namespace unblink {

// A path about the sample's mean position, along x and y or along z.
struct AxesDrift : PathEstimate {
  // Root mean squares over the bursts, in nm.
  double size = 0;
  double error = 0;
};

struct DriftFit {
  Knots knots;
  AxesDrift lateral;
  std::optional<AxesDrift> axial;  // If the rows have z.
  bool converged = false;
};

// Finds the path under which each burst is best explained by the earlier ones. The recording must
// have two frames or more, and its beads left in.
DriftFit FitDrift(const Recording& recording, const RowFacts& facts, Runner& runner);

}  // namespace unblink
