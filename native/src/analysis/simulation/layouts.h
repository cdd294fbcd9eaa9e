#pragma once

#include <optional>
#include <vector>

#include "models/iterated_process.h"
#include "models/point_model.h"
#include "unblink/analysis/simulate.h"

namespace unblink {

// Throws OptionError if a simulation would make too many molecules, blinks and localizations.
void RefuseHugeTable(double events);

// With `molecules` in the field on average. Empty for a layout that is not a model to fit.
std::optional<PointModel> ModelOfLayout(const SimulateOptions& options, const Region& field,
                                        double share_clustered);

struct Placement {
  std::vector<Point> proteins;
  // The theory of the layout, if it has one.
  std::optional<PointModel> model;
  std::optional<IteratedProcess> process;
  std::vector<double> depths;  // Of the proteins, in 3D.
};

Placement PlaceProteins(const SimulateOptions& options, const Region& field, Random& random,
                        Runner& runner);

}  // namespace unblink
