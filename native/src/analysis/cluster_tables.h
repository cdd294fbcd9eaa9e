#pragma once

#include "analysis/pattern_study.h"
#include "models/point_model.h"

namespace unblink {

// For molecules and a model of separate clusters, adds the tables "membership" and "clusters", or
// a warning that says why not.
void AddClusterTables(const PatternStudy& study, const PointModel& model, int seed, Result& result,
                      Runner& runner);

}  // namespace unblink
