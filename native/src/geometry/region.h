#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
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
  struct Listed {
    std::uint32_t edge = 0;
    double left = 0;
    double reach = 0;  // The farthest right end of this edge and those before it.
  };

  void ListEdgesByStrip();
  std::size_t StripOf(double y) const;
  // A strip's edges, without the first ones that all end left of `x`.
  std::span<const Listed> EdgesFrom(std::size_t strip, double x) const;
  // Visits, once each, at least the edges within `radius`.
  template <class Visit>
  void ForEachEdgeNear(const Point& point, double radius, const Visit& visit) const;

  std::vector<Ring> rings_;
  std::vector<Edge> edges_;
  std::vector<std::vector<Listed>> strips_;  // The edges in each horizontal strip, by left end.
  Rectangle box_;
  double area_ = 0;
  double perimeter_ = 0;
  bool is_rectangle_ = false;
};

// Positive if the inside is on the ring's left.
double SignedArea(const Ring& ring);

}  // namespace unblink
