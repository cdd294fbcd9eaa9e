#pragma once

#include <optional>
#include <vector>

#include "models/point_model.h"
#include "unblink/analysis/simulate.h"

namespace unblink {

// Throws OptionError if a simulation would make too many molecules, blinks and localizations.
void RefuseHugeTable(double events);

// With `molecules` in the field on average. Empty for a layout that is not a model to fit.
std::optional<PointModel> ModelOfLayout(const SimulateOptions& options, const Region& field,
                                        double share_clustered);

// Adds to `truth` the estimates and curves that the layout's theory gives.
std::vector<Point> PlaceProteins(const SimulateOptions& options, const Region& field,
                                 Random& random, Result& truth, Runner& runner);

}  // namespace unblink
