#include "stages/columnar/joint_envelope.h"

namespace unblink::columnar {

JointEnvelope::JointEnvelope(const PatternStudy& study, const Volume& volume,
                             const SetCovariance& covariance, const Cylinders& cylinders,
                             CurveOrder order, Runner& runner)
    : volume_(volume),
      covariance_(covariance),
      cylinders_(cylinders),
      order_(order),
      settings_(study.observed.Settings(kSteps * kSteps - 1)),
      observed_(study.observed.ForManyEstimates(settings_.radii.longest, runner)),
      data_{study.observed.pattern, observed_, study.lags, 0, runner} {
  settings_.lags = study.lags;
  of_data_ = CurvesOf(study.observed.pattern);
}

Eigen::ArrayXd JointEnvelope::CurvesOf(const Pattern& pattern) const {
  Eigen::ArrayXd curves = JoinedCurves(pattern, data_, kJoinedFunctions, settings_);
  curves.conservativeResize(curves.size() + kSteps * kSteps);
  curves.tail(kSteps * kSteps) =
      CylindricalK(pattern, volume_, covariance_, cylinders_, data_.lags, data_.runner).reshaped();
  return curves;
}

EnvelopeTest JointEnvelope::Test(const std::vector<Eigen::ArrayXd>& simulated) const {
  Eigen::ArrayXXd curves(of_data_.size(), std::ssize(simulated) + 1);
  curves.col(0) = of_data_;
  for (Eigen::Index i = 1; i < curves.cols(); ++i) curves.col(i) = simulated[i - 1];
  // The cylindrical K is ranked as one more function, and its band has no radii of its own.
  std::vector functions(kJoinedFunctions.begin(), kJoinedFunctions.end());
  functions.push_back(SummaryFunction::kK);
  EnvelopeTest test = RankCurves(curves, functions, settings_, order_);
  test.bands.back().radii.resize(0);
  return test;
}

}  // namespace unblink::columnar
