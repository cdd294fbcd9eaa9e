#include "kinetics/kinetics_fit.h"

#include <cmath>

namespace unblink {

Interval KineticsFit::Derive(const std::function<double(const Fluorophore&)>& quantity) const {
  const auto logarithm = [&](const Eigen::VectorXd& parameters) {
    return Eigen::VectorXd::Constant(1, std::log(quantity(FromParameters(parameters))));
  };
  const Eigen::RowVectorXd slope = Jacobian(logarithm, ToParameters(fluorophore), bounds);
  const double value = quantity(fluorophore);
  // The distance to the rival fit counts as a standard error of the choice of model.
  const double model_error = rival ? std::log(quantity(*rival) / value) : 0;
  return LogInterval(
      value, std::sqrt(std::max(0.0, (slope * covariance).dot(slope)) + model_error * model_error));
}

Interval KineticsFit::MissProbability() const {
  if (bounds.lower[kMissParameter] == bounds.upper[kMissParameter])
    return Exactly(fluorophore.miss_probability);
  const double model_error = rival ? rival->miss_probability - fluorophore.miss_probability : 0;
  const double variance = std::max(0.0, covariance(kMissParameter, kMissParameter));
  return ShareInterval(fluorophore.miss_probability,
                       std::sqrt(variance + model_error * model_error));
}

}  // namespace unblink
