#pragma once

#include <string_view>
#include <utility>
#include <vector>

#include "fitting/contrast_fit.h"
#include "stages/pattern_study.h"

namespace unblink {

// What the shortcuts of other papers give, or what they imply under a model. NaN where there is
// none.
struct ShortcutValues {
  double l_peak = 0;  // These three are lengths, in nm.
  double k_peak = 0;
  double pc_palm_length = 0;
  double pc_palm_molecules = 0;
};

struct Shortcuts {
  ShortcutValues measured;
  std::vector<std::pair<std::string_view, ShortcutValues>> implied;  // By the model's name.
};

// `fitted` supplies the localization error, and any repeats to take off.
Shortcuts EstimateShortcuts(const PatternStudy& study, const ContrastFitter& fitter,
                            const PointModel& fitted);

}  // namespace unblink
