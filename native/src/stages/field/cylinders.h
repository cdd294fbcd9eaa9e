#pragma once

#include "fitting/model_family.h"
#include "stages/pattern_study.h"

namespace unblink {

// The region in which models of this family are fitted. In 3D, neighbours lie in cylinders that are
// just tall enough to hold a cluster. The study must outlive it.
ObservedRegion RegionForFits(const PatternStudy& study, const ModelFamily& family, Runner& runner);

// For the curves by which such a fit is tested. With its kernel, g stays within that region's
// reach.
SummarySettings SettingsForFits(const PatternStudy& study, const ObservedRegion& observed,
                                Eigen::Index steps);

}  // namespace unblink
