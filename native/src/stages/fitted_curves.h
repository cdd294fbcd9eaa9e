#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "stages/pattern_study.h"
#include "stages/structure.h"

namespace unblink {

// A summary function of the data, beside the model's.
struct FittedCurve {
  enum class Kind : std::uint8_t { kLocalizationPairs, kMoleculePairs, kK, kJ, kG, kA, kAxial };

  Kind kind;
  Eigen::ArrayXd radii;
  Eigen::ArrayXd estimate;
  Eigen::ArrayXd theory;
  Eigen::ArrayXd deconvolved;  // The estimate without the points' errors. It may be empty.
};

// At which the A function is shown.
inline constexpr double kShownDiscount = 0.5;

// Those by which to judge a fit. With no fit, the model is random points.
std::vector<FittedCurve> CurvesOfFit(const PatternStudy& study, const ContrastFitter& fitter,
                                     Structure structure, const std::optional<ModelFit>& fit);

}  // namespace unblink
