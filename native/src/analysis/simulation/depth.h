// Simulations in three dimensions.
#pragma once

#include <vector>

#include "analysis/simulation/layouts.h"
#include "geometry/slab.h"
#include "photophysics/acquisition.h"
#include "results/result_builder.h"

namespace unblink {

// Throws OptionError for an option of 3D in a planar simulation.
void RequireDepthForItsOptions(const SimulateOptions& options);

Slab SlabOf(const SimulateOptions& options);

// The layout's model with its height. Throws OptionError if the layout has no form in 3D.
PointModel ModelInSlab(const SimulateOptions& options, const Region& field, double share_clustered);

Placement PlaceInSlab(const SimulateOptions& options, const Region& field, Random& random,
                      Runner& runner);

// Adds z to the tables "table", "truth" and "proteins". `depths` are those of the proteins, and the
// background lies as deep as they do.
void PresentDepths(const std::vector<double>& depths,
                   const std::vector<SimulatedLocalization>& rows, const SimulateOptions& options,
                   ResultBuilder& result);

}  // namespace unblink
