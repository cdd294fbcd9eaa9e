#pragma once

#include "kinetics/known.h"
#include "kinetics/precision.h"
#include "linking/tally.h"

namespace unblink {

// From the steps between consecutive frames, before any linking.
PositionErrors StartingErrors(const Precision& precision, double median_uncertainty,
                              const Known& known);

// `tally` must come from partitions that were drawn under `errors`. Those move a share `step` of
// the way to its estimates.
PositionErrors RefitErrors(const Tally& tally, PositionErrors errors, double step,
                           double median_uncertainty, const Known& known);

Interval PrecisionScale(const Tally& tally, const Known& known);

// In nm, from partitions that were drawn under `errors`.
Interval SharedError(const Tally& tally, const PositionErrors& errors);

}  // namespace unblink
