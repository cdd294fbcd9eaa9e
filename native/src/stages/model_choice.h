#pragma once

#include <optional>
#include <vector>

#include "stages/cluster_fit.h"
#include "stages/model_comparison.h"

namespace unblink {

// A model is ruled out by its own test at this level. It is below the usual one, since a true model
// that is ruled out costs the user all its figures.
inline constexpr double kRuledOutLevel = 0.01;

// By FollowsClosely, if the fit was tested.
bool FitsClosely(const ClusterFinding& finding);

// By its own test, or by the comparison if it was in that, unless it fits closely.
bool IsRuledOut(const ClusterFinding& finding, const std::optional<ModelComparison>& comparison);

// Rules out the finding's model in the comparison too, if its own test has.
void RecordTestOfFit(const ClusterFinding& finding, ModelComparison& comparison);

// For a model that is ruled out, the first other one that holds and that the data determine. The
// closest that the comparison has kept is tried, and then `last_resort`.
std::optional<ClusterFinding> FindReplacement(const PatternStudy& study,
                                              const ClusterSettings& settings,
                                              ModelComparison& comparison,
                                              const std::optional<ModelFamily>& last_resort,
                                              Runner& runner);

}  // namespace unblink
