#pragma once

#include <span>

#include "linking/link_weights.h"
#include "linking/refit/births.h"

namespace unblink {

// Before any linking. `depths` are those of Blinks, and may be empty.
DepthModel StartingDepths(std::span<const Depth> depths);

// Moves the error that bursts share a share `step` of the way to its estimate from these chains.
void RefitSharedDepthError(const DrawnChains& chains, double step, DepthModel& model);

// Estimates the density of depths around each blink from the molecules near it. Without that, z
// would seem to confirm every link within a cluster or a membrane. `precision` is the typical error
// along x.
void RefitDepthShape(const Recording& recording, const DrawnChains& chains, double precision,
                     PossiblePieces pieces, DepthModel& model, Runner& runner);

}  // namespace unblink
