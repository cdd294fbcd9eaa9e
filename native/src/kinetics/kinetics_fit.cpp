#include "kinetics/kinetics_fit.h"

#include <cmath>

namespace unblink {

Interval KineticsFit::Derive(const std::function<double(const Fluorophore&)>& quantity) const {
  const auto logarithm = [&](const Eigen::VectorXd& parameters) {
    return Eigen::VectorXd::Constant(1, std::log(quantity(FromParameters(parameters))));
  };
  const Eigen::RowVectorXd slope = Jacobian(logarithm, ToParameters(fluorophore), bounds);
  const double value = quantity(fluorophore);
  const double doubt = rival ? std::log(quantity(*rival) / value) : 0;
  return LogInterval(value,
                     std::sqrt(std::max(0.0, (slope * covariance).dot(slope)) + doubt * doubt));
}

Interval KineticsFit::MissProbability() const {
  if (bounds.lower[kMissParameter] == bounds.upper[kMissParameter])
    return Exactly(fluorophore.miss_probability);
  const double doubt = rival ? rival->miss_probability - fluorophore.miss_probability : 0;
  const double variance = std::max(0.0, covariance(kMissParameter, kMissParameter));
  return ShareInterval(fluorophore.miss_probability, std::sqrt(variance + doubt * doubt));
}

}  // namespace unblink
