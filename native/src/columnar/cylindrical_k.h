#pragma once

#include "columnar/volume.h"
#include "summary/pair_counts.h"

namespace unblink::columnar {

// Cylinders of each radius and each half height but 0.
struct Cylinders {
  Basis basis;
  Radii radii;
  Radii reaches;
};

// The region's area over what it shares with its copy shifted by `step`.
inline double EdgeWeight(const Volume& volume, const SetCovariance& covariance,
                         const Vector& step) {
  return 1 /
         std::max(covariance.At(step.x, step.y) / volume.region().area(), 1 / kLargestEdgeWeight);
}

// The cylindrical K function of Møller, Safavimanesh and Rasmussen (2016), with the translation
// correction, which here allows for the slab's profile. It has a row for each radius r and a column
// for each half height t. Random points give 2 pi r^2 t. `covariance` is that of the region.
Eigen::ArrayXXd CylindricalK(const Pattern& pattern, const Volume& volume,
                             const SetCovariance& covariance, const Cylinders& cylinders,
                             LagRange lags, Runner& runner);

}  // namespace unblink::columnar
