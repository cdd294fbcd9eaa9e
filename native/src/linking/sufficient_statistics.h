#pragma once

#include "geometry/depth.h"
#include "geometry/points.h"

namespace unblink {

// As SufficientStatistics, along z. Its weights are of true variances, and not of stated ones.
struct AxialStatistics {
  double weight = 0;
  double z = 0;

  static AxialStatistics Of(const Depth& depth) {
    return {1 / depth.variance, depth.z / depth.variance};
  }
  Depth Mean() const { return weight > 0 ? Depth{z / weight, 1 / weight} : Depth(); }

  AxialStatistics operator+(const AxialStatistics& other) const {
    return {weight + other.weight, z + other.z};
  }
  AxialStatistics operator-(const AxialStatistics& other) const {
    return {weight - other.weight, z - other.z};
  }
  AxialStatistics operator*(double factor) const { return {weight * factor, z * factor}; }
};

// The weighted sufficient statistics of Gaussian positions for their common mean: the sums of the
// weights, and of the weighted coordinates. A weight is one over a variance.
struct SufficientStatistics {
  double weight = 0;
  double x = 0;
  double y = 0;
  AxialStatistics axial;

  Point Centre() const { return {x / weight, y / weight}; }
  SufficientStatistics operator+(const SufficientStatistics& other) const {
    return {weight + other.weight, x + other.x, y + other.y, axial + other.axial};
  }
  SufficientStatistics operator-(const SufficientStatistics& other) const {
    return {weight - other.weight, x - other.x, y - other.y, axial - other.axial};
  }
  SufficientStatistics& operator+=(const SufficientStatistics& other) {
    return *this = *this + other;
  }
};

inline SufficientStatistics StatisticsOf(const Point& point, double weight) {
  return {weight, weight * point.x, weight * point.y};
}

// The squared distance between two centres, over the variance of their difference along one axis.
inline double SquaredMahalanobisDistance(const SufficientStatistics& a,
                                         const SufficientStatistics& b) {
  const double dx = a.x * b.weight - b.x * a.weight;
  const double dy = a.y * b.weight - b.y * a.weight;
  return (dx * dx + dy * dy) / (a.weight * b.weight * (a.weight + b.weight));
}

}  // namespace unblink
