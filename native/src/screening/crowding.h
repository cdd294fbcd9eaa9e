#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "geometry/points.h"

namespace unblink {

struct CrowdedSquare : Point {
  std::size_t points = 0;
};

// The middles of those squares of a grid that hold at least `least` points. The grid begins `lead`
// before the points' box, so a shifted table gives the same squares.
template <class Points>
std::vector<CrowdedSquare> CrowdedSquares(const Points& points, double side, double least,
                                          const Point& lead = {}) {
  using Square = std::pair<std::uint64_t, std::uint64_t>;
  const Rectangle box = BoundingBox(points);
  const Point corner{box.x0 - lead.x, box.y0 - lead.y};
  const auto square_of = [&](const Point& point) {
    return Square(static_cast<std::int64_t>((point.x - corner.x) / side),
                  static_cast<std::int64_t>((point.y - corner.y) / side));
  };
  // Squares that share a counter can only seem too full, so few need to be counted exactly.
  std::vector<std::uint32_t> counters(std::bit_ceil(points.size() / 8 + 1));
  const auto counter = [&](const Square& square) -> std::uint32_t& {
    return counters[(square.first * 2'654'435'761U + square.second) & (counters.size() - 1)];
  };
  for (const Point& point : points) ++counter(square_of(point));
  if (std::ranges::max(counters) < least) return {};
  std::map<Square, std::size_t> counts;
  for (const Point& point : points) {
    if (const Square square = square_of(point); counter(square) >= least) ++counts[square];
  }

  std::vector<CrowdedSquare> crowded;
  for (const auto& [square, count] : counts) {
    if (static_cast<double>(count) < least) continue;
    crowded.push_back({{corner.x + (static_cast<double>(square.first) + 0.5) * side,
                        corner.y + (static_cast<double>(square.second) + 0.5) * side},
                       count});
  }
  return crowded;
}

// A square that holds over `most` points, if one of four staggered grids has one.
template <class Points>
std::optional<CrowdedSquare> OverfullSquare(const Points& points, double side, double most) {
  if (static_cast<double>(points.size()) <= most || CrowdedSquares(points, side, most / 4).empty())
    return std::nullopt;
  const double half = side / 2;
  for (const Point& lead : {Point{0, 0}, Point{half, 0}, Point{0, half}, Point{half, half}}) {
    const std::vector<CrowdedSquare> found = CrowdedSquares(points, side, most + 1, lead);
    if (!found.empty()) return found.front();
  }
  return std::nullopt;
}

}  // namespace unblink
