#pragma once

#include <array>
#include <vector>

#include "columnar/cylindrical_k.h"
#include "fitting/resampling.h"
#include "stages/pattern_study.h"

namespace unblink::columnar {

inline constexpr std::array kJoinedFunctions = {SummaryFunction::kL, SummaryFunction::kG,
                                                SummaryFunction::kF, SummaryFunction::kJ};

// One global envelope test of those functions and the cylindrical K together, each with equally
// many arguments (Christoffersen, Møller and Christensen, 2019).
class JointEnvelope {
 public:
  // Along each argument of the cylindrical K. A judgement: more add time and hardly any power.
  static constexpr Eigen::Index kSteps = 20;

  // All but `cylinders`, which must have kSteps of each kind, must outlive this.
  JointEnvelope(const PatternStudy& study, const Volume& volume, const SetCovariance& covariance,
                const Cylinders& cylinders, CurveOrder order, Runner& runner);

  // Joined end to end. If the data have frames, `pattern` must have them too.
  Eigen::ArrayXd CurvesOf(const Pattern& pattern) const;

  // Of the data, among the curves of simulations. The last band is that of the cylindrical K, with
  // the radius changing fastest.
  EnvelopeTest Test(const std::vector<Eigen::ArrayXd>& simulated) const;

 private:
  const Volume& volume_;
  const SetCovariance& covariance_;
  Cylinders cylinders_;
  CurveOrder order_;
  SummarySettings settings_;
  ObservedRegion observed_;
  Experiment data_;
  Eigen::ArrayXd of_data_;
};

}  // namespace unblink::columnar
