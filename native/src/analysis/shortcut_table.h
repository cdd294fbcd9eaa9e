#pragma once

#include "analysis/pattern_study.h"
#include "fitting/contrast_fit.h"

namespace unblink {

// Each shortcut of other papers as measured, and the size or count that it implies under each
// shape. `fitted` supplies the localization error, and any repeats to take off.
Table ShortcutTable(const PatternStudy& study, const ContrastFitter& fitter,
                    const PointModel& fitted);

}  // namespace unblink
