#pragma once

#include <vector>

#include "analysis/simulation/layouts.h"
#include "photophysics/acquisition.h"
#include "results/result_builder.h"

namespace unblink {

// Adds the tables "table", "truth" and "proteins", and the true values of what `kinetics`
// estimates.
void PresentImaging(const std::vector<Protein>& proteins,
                    const std::vector<SimulatedLocalization>& rows, const Fluorophore& fluorophore,
                    const SimulateOptions& options, ResultBuilder& result);

// Adds the estimates and curves that the layout's theory gives.
void PresentPlacement(const Placement& placement, const Region& field,
                      const SimulateOptions& options, ResultBuilder& result, Runner& runner);

}  // namespace unblink
