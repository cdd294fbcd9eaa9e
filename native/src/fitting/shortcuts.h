#pragma once

#include <optional>

#include "models/point_model.h"

namespace unblink {

// The model-free estimates of cluster size that other papers use, and what each means under a
// model. Of the models given, only the shape, the kind and the precision are used.

// K - pi r^2 at rising radii, from 0.
struct ExcessCurve {
  Eigen::ArrayXd radii;
  Eigen::ArrayXd excess;
};

// Where a shortcut peaks, and the slope of the logarithm of the excess that a peak there implies.
struct Peak {
  double radius = 0;
  double log_slope = 0;
};

// Each is empty if the largest value is not positive, or lies at the last radius.
std::optional<Peak> PeakOfL(const ExcessCurve& curve);
// K over its standard deviation for random points, after Lagache and others.
std::optional<Peak> PeakOfNormalisedK(const ExcessCurve& curve, double points, double area,
                                      double perimeter);

// The size at which the model has this peak. Empty if its error alone gives a wider one.
std::optional<double> SizeFromPeak(const PointModel& model, const Peak& peak);

// g - 1 = amplitude exp(-r / length), by least squares, as in PC-PALM (Sengupta and others, 2011).
struct ExponentialFit {
  double amplitude = 0;
  double length = 0;

  // Times the density, it is the molecules per cluster.
  double Mass() const;
};
std::optional<ExponentialFit> FitExponential(const ExcessCurve& curve);

// The model's size and the integral of its g - 1, for which a fit at these radii would be `fit`.
struct SizeAndMass {
  double size = 0;
  double mass = 0;
};
std::optional<SizeAndMass> FromExponential(const PointModel& model, const Eigen::ArrayXd& radii,
                                           const ExponentialFit& fit);

}  // namespace unblink
