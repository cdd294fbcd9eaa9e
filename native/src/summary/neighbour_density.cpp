#include "summary/neighbour_density.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "geometry/neighbor_search.h"
#include "numerics/quadrature.h"

namespace unblink {

std::vector<double> NeighbourDensities(std::span<const Point> points, const Region& region,
                                       Runner& runner) {
  const double spacing = std::sqrt(region.area() / static_cast<double>(points.size()));
  const NeighborSearch search(points, spacing);
  const Quadrature rings = Quadrature::Over(0, 1, 2);  // By their share of the disc's area.
  std::vector<double> densities(points.size());
  runner.ForEachItem(points.size(), [&](std::size_t i) {
    std::vector<double> squares;  // The point's own is among them.
    for (double reach = spacing / 2; squares.size() <= kDensityNeighbours;) {
      squares.clear();
      search.ForEachWithin(points[i], reach, [&](std::uint32_t /*other*/, double squared) {
        squares.push_back(squared);
      });
      reach *= 2;
    }
    std::ranges::nth_element(squares, squares.begin() + kDensityNeighbours);
    // Rounded positions may coincide.
    const double radius = std::max(std::sqrt(squares[kDensityNeighbours]), 1e-3 * spacing);
    double inside = 1;
    if (region.BorderDistance(points[i], radius) < radius) {
      inside = (rings.weights * rings.nodes.unaryExpr([&](double share) {
                 return region.ShareOfCircle(points[i], radius * std::sqrt(share));
               })).sum();
    }
    densities[i] = (kDensityNeighbours - 1.0) / (std::numbers::pi * radius * radius * inside);
  });
  return densities;
}

}  // namespace unblink
