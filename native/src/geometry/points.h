#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "unblink/geometry/rectangle.h"

namespace unblink {

// One metre, in nm. Squares and sums of such lengths stay exact enough.
inline constexpr double kLargestLength = 1e9;

// In nm.
struct Point {
  double x = 0;
  double y = 0;
};

inline double SquaredDistance(const Point& a, const Point& b) {
  return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y);
}

template <class Points>
Rectangle BoundingBox(const Points& points) {
  constexpr double kFar = std::numeric_limits<double>::infinity();
  Rectangle box{kFar, kFar, -kFar, -kFar};
  for (const Point& point : points) {
    box = {std::min(box.x0, point.x), std::min(box.y0, point.y), std::max(box.x1, point.x),
           std::max(box.y1, point.y)};
  }
  return box;
}

// The bounding box, widened to whole nm so that even points in a line have some area.
template <class Points>
Rectangle FieldAround(const Points& points) {
  const Rectangle box = BoundingBox(points);
  return {std::floor(box.x0), std::floor(box.y0), std::floor(box.x1) + 1, std::floor(box.y1) + 1};
}

// Empty when the two share no area.
inline std::optional<Rectangle> Overlap(const Rectangle& a, const Rectangle& b) {
  const Rectangle shared{std::max(a.x0, b.x0), std::max(a.y0, b.y0), std::min(a.x1, b.x1),
                         std::min(a.y1, b.y1)};
  if (shared.x0 >= shared.x1 || shared.y0 >= shared.y1) return std::nullopt;
  return shared;
}

}  // namespace unblink
