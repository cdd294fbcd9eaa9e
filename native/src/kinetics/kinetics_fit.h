#pragma once

#include <functional>
#include <optional>

#include <Eigen/Core>

#include "numerics/statistics.h"
#include "photophysics/fluorophore.h"

namespace unblink {

// What a fit says of the blinking, whether by moments or by likelihood.
struct KineticsFit {
  Fluorophore fluorophore;
  Bounds bounds;               // On ToParameters(fluorophore).
  Eigen::MatrixXd covariance;  // Of the same.
  Interval molecules;
  Interval noise_fraction;
  Interval precision_scale;
  // A fit with one dark state more, which the data hint at but do not prove. It widens intervals.
  std::optional<Fluorophore> rival;
  bool converged = true;

  // A positive function of the fluorophore, with its interval by the delta method.
  Interval Derive(const std::function<double(const Fluorophore&)>& quantity) const;
  Interval MissProbability() const;
};

}  // namespace unblink
