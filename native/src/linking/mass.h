#pragma once

#include "geometry/points.h"

namespace unblink {

// Sums over weighted positions. A weight is one over a variance.
struct Mass {
  double weight = 0;
  double x = 0;
  double y = 0;

  Point Centre() const { return {x / weight, y / weight}; }
  Mass operator+(const Mass& other) const {
    return {weight + other.weight, x + other.x, y + other.y};
  }
  Mass operator-(const Mass& other) const {
    return {weight - other.weight, x - other.x, y - other.y};
  }
  Mass& operator+=(const Mass& other) { return *this = *this + other; }
};

inline Mass MassOf(const Point& point, double weight) {
  return {weight, weight * point.x, weight * point.y};
}

// The squared distance between two centres, over the variance of their difference along one axis.
inline double Separation(const Mass& a, const Mass& b) {
  const double dx = a.x * b.weight - b.x * a.weight;
  const double dy = a.y * b.weight - b.y * a.weight;
  return (dx * dx + dy * dy) / (a.weight * b.weight * (a.weight + b.weight));
}

}  // namespace unblink
