#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "geometry/points.h"

namespace unblink {

// A closed outline, without its first point repeated.
using Ring = std::vector<Point>;

// The part of the plane in which points were observed: a rectangle, or polygons with holes.
class Region {
 public:
  struct Edge {
    Point from;
    Point to;
  };

  explicit Region(const Rectangle& rectangle);
  // Rings must not cross, and must have the region on their left: holes run the other way round.
  explicit Region(std::vector<Ring> rings);

  const std::vector<Ring>& rings() const { return rings_; }
  const std::vector<Edge>& edges() const { return edges_; }
  const Rectangle& box() const { return box_; }
  bool is_rectangle() const { return is_rectangle_; }
  double area() const { return area_; }
  double perimeter() const { return perimeter_; }

  // The border counts as inside.
  bool Contains(const Point& point) const;

  // To the nearest edge, or `limit` if that is less.
  double BorderDistance(const Point& point, double limit) const;

  // Inside, or less than `margin` outside.
  bool IsWithin(const Point& point, double margin) const {
    return Contains(point) || BorderDistance(point, margin) < margin;
  }

  // The share of the circle around `centre`, a point of the region, that lies in the region.
  double ShareOfCircle(const Point& centre, double radius) const;

 private:
  std::size_t StripOf(double y) const;
  // Visits, once each, at least the edges within `radius`.
  template <class Visit>
  void ForEachEdgeNear(const Point& point, double radius, const Visit& visit) const;

  std::vector<Ring> rings_;
  std::vector<Edge> edges_;
  std::vector<std::vector<std::uint32_t>> strips_;  // The edges that reach each horizontal strip.
  Rectangle box_;
  double area_ = 0;
  double perimeter_ = 0;
  bool is_rectangle_ = false;
};

// Positive if the inside is on the ring's left.
double SignedArea(const Ring& ring);

}  // namespace unblink
