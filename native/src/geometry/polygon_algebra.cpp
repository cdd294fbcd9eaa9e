// The only file that includes Boost.Geometry, which is slow to compile.
#include "geometry/polygon_algebra.h"

#include <cmath>
#include <map>
#include <utility>

#define BOOST_GEOMETRY_NO_ROBUSTNESS  // Older releases would round coordinates to a grid.
#include <boost/geometry.hpp>
#include <boost/geometry/geometries/register/point.hpp>

#include "base/text.h"
#include "unblink/base/error.h"

BOOST_GEOMETRY_REGISTER_POINT_2D(unblink::Point, double, boost::geometry::cs::cartesian, x, y)

namespace unblink {
namespace {

namespace bg = boost::geometry;
using Polygon = bg::model::polygon<Point, /*ClockWise=*/false>;
using Polygons = bg::model::multi_polygon<Polygon>;

// Cuts a ring wherever it comes back to a corner.
std::vector<Ring> Loops(const Ring& ring) {
  std::vector<Ring> loops;
  Ring path;
  std::map<std::pair<double, double>, std::size_t> place_in_path;
  for (const Point& corner : ring) {
    const auto [place, is_new] = place_in_path.try_emplace({corner.x, corner.y}, path.size());
    if (is_new) {
      path.push_back(corner);
      continue;
    }
    loops.emplace_back(path.begin() + static_cast<std::ptrdiff_t>(place->second), path.end());
    for (; path.size() > place->second + 1; path.pop_back())
      place_in_path.erase({path.back().x, path.back().y});
  }
  loops.push_back(path);
  return loops;
}

Polygons Inside(const Ring& loop) {
  Polygon polygon;
  polygon.outer().assign(loop.begin(), loop.end());
  bg::correct(polygon);
  bg::remove_spikes(polygon);
  if (polygon.outer().size() < 4) return {};
  if (bg::intersects(polygon.outer())) {
    throw DataError(Text("the outline that begins at x = ", Rounded(loop.front().x, 4),
                         " nm, y = ", Rounded(loop.front().y, 4),
                         " nm crosses itself. Draw it again without a loop"));
  }
  return {polygon};
}

// Merges neighbours in the list pair by pair, so that many parts stay quick.
template <class Merge>
Polygons Combined(std::vector<Polygons> parts, const Merge& merge) {
  for (std::size_t step = 1; step < parts.size(); step *= 2) {
    for (std::size_t i = 0; i + step < parts.size(); i += 2 * step) {
      Polygons merged;
      merge(parts[i], parts[i + step], merged);
      parts[i] = std::move(merged);
    }
  }
  return parts.empty() ? Polygons() : parts.front();
}

Polygons Inside(const Shape& shape) {
  std::vector<Polygons> parts;
  for (const Ring& ring : shape) {
    for (const Ring& loop : Loops(ring)) {
      if (loop.size() >= 3) parts.push_back(Inside(loop));
    }
  }
  return Combined(std::move(parts),
                  [](const auto& a, const auto& b, auto& out) { bg::sym_difference(a, b, out); });
}

std::optional<Region> RegionOf(const Polygons& polygons) {
  if (bg::area(polygons) <= 0) return std::nullopt;
  std::vector<Ring> rings;
  for (const Polygon& polygon : polygons) {
    rings.emplace_back(polygon.outer().begin(), polygon.outer().end() - 1);
    for (const auto& hole : polygon.inners()) rings.emplace_back(hole.begin(), hole.end() - 1);
  }
  return Region(std::move(rings));
}

}  // namespace

Region Union(const std::vector<Shape>& shapes) {
  std::vector<Polygons> parts;
  parts.reserve(shapes.size());
  for (const Shape& shape : shapes) parts.push_back(Inside(shape));
  const std::optional<Region> region = RegionOf(Combined(
      std::move(parts), [](const auto& a, const auto& b, auto& out) { bg::union_(a, b, out); }));
  if (!region) throw DataError("the region is empty: it encloses no area");
  return *region;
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
  Polygons polygons;
  bg::intersection(Inside(region.rings()), Inside(Region(rectangle).rings()), polygons);
  return RegionOf(polygons);
}

}  // namespace unblink
