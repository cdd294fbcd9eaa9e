#include "geometry/polygon_algebra.h"

#include <cmath>
#include <limits>
#include <span>
#include <utility>

#include <boost/geometry.hpp>
#include <boost/geometry/geometries/register/point.hpp>
#include <boost/unordered/unordered_flat_map.hpp>

#include "geometry/overlay.h"
#include "unblink/base/error.h"

BOOST_GEOMETRY_REGISTER_POINT_2D(unblink::Point, double, boost::geometry::cs::cartesian, x, y)

namespace unblink {
namespace {

namespace bg = boost::geometry;
using Edges = std::vector<LatticeEdge>;

// Counts an axis in whole steps. A coordinate that was given comes back exactly.
class LatticeAxis {
 public:
  LatticeAxis(double low, double high) {
    // In nm. It keeps the step above 0, and far above the rounding of a coordinate of a metre.
    constexpr double kShortestSpan = 1000;
    int exponent = 0;
    std::frexp(std::max(high - low, kShortestSpan), &exponent);
    // A power of two, so that whole nm lie on the lattice.
    step_ = std::ldexp(1.0, exponent - kLatticeBits);
    origin_ = std::ceil(low / step_ - 0.5) * step_;
  }

  std::int64_t Snap(double coordinate) {
    const std::int64_t steps = std::llround(
        std::clamp((coordinate - origin_) / step_, 0.0, std::ldexp(1.0, kLatticeBits)));
    given_.try_emplace(steps, coordinate);
    return steps;
  }

  double CoordinateOf(std::int64_t steps) const {
    const auto given = given_.find(steps);
    return given == given_.end() ? origin_ + static_cast<double>(steps) * step_ : given->second;
  }

 private:
  double origin_;
  double step_;
  boost::unordered_flat_map<std::int64_t, double> given_;
};

// Takes outlines within a box to whole numbers, in which no decision suffers from rounding.
class Lattice {
 public:
  explicit Lattice(const Rectangle& box) : x_(box.x0, box.x1), y_(box.y0, box.y1) {}

  Edges EdgesOf(const Shape& shape) {
    Edges edges;
    for (const Ring& ring : shape) {
      LatticeEdge edge;
      if (!ring.empty()) edge.to = Snap(ring.front());
      for (std::size_t i = 1; i <= ring.size(); ++i) {
        edge = {edge.to, Snap(ring[i % ring.size()]), next_rank_++};
        if (edge.from != edge.to) edges.push_back(edge);
      }
    }
    return edges;
  }

  std::optional<Region> RegionWithin(Edges border) const {
    std::vector<Ring> rings;
    double area = 0;
    for (const std::vector<LatticePoint>& loop : TraceBorder(std::move(border))) {
      Ring& ring = rings.emplace_back();
      for (const auto& [x, y] : loop) ring.push_back({x_.CoordinateOf(x), y_.CoordinateOf(y)});
      // Corners that lie in a line may have been rounded to a sliver.
      if (std::abs(SignedArea(ring)) < kLeastArea) {
        rings.pop_back();
      } else {
        area += SignedArea(ring);
      }
    }
    return area < kLeastArea ? std::nullopt : std::optional(Region(std::move(rings)));
  }

 private:
  static constexpr double kLeastArea = 1e-3;  // In nm^2, far below the size of an atom.

  LatticePoint Snap(const Point& corner) { return {x_.Snap(corner.x), y_.Snap(corner.y)}; }

  LatticeAxis x_;
  LatticeAxis y_;
  std::size_t next_rank_ = 0;
};

bool IsOdd(std::int64_t winding) { return winding % 2 != 0; }
bool IsInAny(std::int64_t winding) { return winding > 0; }
bool IsInBoth(std::int64_t winding) { return winding > 1; }

Edges Untangled(std::optional<Edges> border) {
  if (border) return std::move(*border);
  throw DataError(
      "the outlines cross far too often for a drawn region. The corners of each must be listed in "
      "their order along it");
}

Edges Together(std::span<const Edges> parts) {
  Edges all;
  for (const Edges& part : parts) all.insert(all.end(), part.begin(), part.end());
  return all;
}

// All at once, unless so many lie on one another that it is quicker to drop inner edges on the way.
Edges BorderOfAny(std::vector<Edges> borders) {
  if (borders.size() == 1) return std::move(borders.front());
  if (auto border = BorderOfFill(Together(borders), IsInAny)) return std::move(*border);
  for (std::size_t step = 1; step < borders.size(); step *= 2) {
    for (std::size_t i = 0; i + step < borders.size(); i += 2 * step) {
      borders[i].insert(borders[i].end(), borders[i + step].begin(), borders[i + step].end());
      borders[i] = Untangled(BorderOfFill(borders[i], IsInAny));
    }
  }
  return std::move(borders.front());
}

}  // namespace

Region Union(const std::vector<Shape>& shapes) {
  Ring corners;
  for (const Shape& shape : shapes) {
    for (const Ring& ring : shape) corners.insert(corners.end(), ring.begin(), ring.end());
  }
  if (!corners.empty()) {
    Lattice lattice(BoundingBox(corners));
    std::vector<Edges> borders;
    borders.reserve(shapes.size());
    for (const Shape& shape : shapes)
      borders.push_back(Untangled(BorderOfFill(lattice.EdgesOf(shape), IsOdd)));
    if (auto region = lattice.RegionWithin(BorderOfAny(std::move(borders))))
      return std::move(*region);
  }
  throw DataError("the region is empty: it encloses no area");
}

Ring ConvexHull(const std::vector<Point>& points) {
  bg::model::ring<Point, /*ClockWise=*/false> hull;
  bg::convex_hull(bg::model::multi_point<Point>(points.begin(), points.end()), hull);
  // Boost closes the ring, and pads one with no area by repeating corners.
  Ring corners;
  for (const Point& corner : hull) {
    if (corners.empty() || (SquaredDistance(corner, corners.back()) > 0 &&
                            SquaredDistance(corner, corners.front()) > 0))
      corners.push_back(corner);
  }
  return corners;
}

std::optional<Region> Intersection(const Region& region, const Rectangle& rectangle) {
  const std::optional<Rectangle> shared = Overlap(region.box(), rectangle);
  if (!shared) return std::nullopt;
  if (region.is_rectangle()) return Region(*shared);
  if (shared->Area() == region.box().Area()) return region;
  Lattice lattice(region.box());
  // The rectangle is snapped first, so that its coordinates come back, but it is ranked last.
  const Edges frame = lattice.EdgesOf(Region(*shared).rings());
  // Rounding may have made the region's edges cross.
  Edges edges = Untangled(BorderOfFill(lattice.EdgesOf(region.rings()), IsOdd));
  for (const LatticeEdge& side : frame)
    edges.push_back({side.from, side.to, std::numeric_limits<std::size_t>::max()});
  return lattice.RegionWithin(Untangled(BorderOfFill(edges, IsInBoth)));
}

}  // namespace unblink
