#include "summary/cell_edge.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "geometry/mask_outlines.h"
#include "numerics/statistics.h"

namespace unblink {
namespace {

using Map = RegionGrid::Map;

// The numbers in this file are judgements.

// By chance, the smoothed density within a cell varies by this share.
constexpr double kNoise = 0.17;
constexpr double kFinestScaleInSteps = 2;
// Shares of the density at a typical point. Chance takes the smoothed density below the first
// about once in 15,000. Within the next number of scales from there, all below the second lies
// outside too. Across a straight edge the two are about one scale apart.
constexpr double kSurelyOutside = 0.35;
constexpr double kEdge = 0.7;
constexpr double kScalesToEdge = 1.2;
// Above this share, what lies outside may be a sparse part of the cell.
constexpr double kLargestOutsideDensity = 0.17;
// The clusters or lone points that the bare part would hold, were it as dense as the cell. Chance
// leaves smaller holes in the sparse end of a slope.
constexpr double kLeastMissing = 20;
// In nm, of twice the area over the perimeter. Anything narrower may be a structure in a cell.
constexpr double kLeastWidth = 750;
constexpr double kLeastShareOfPoints = 0.7;
// Less than this share of the area is not worth an outline.
constexpr double kLeastShareOutside = 0.03;

}  // namespace

std::optional<Region> FindCellEdge(const LocalCounts& counts, std::span<const Point> points) {
  const RegionGrid& grid = counts.grid();
  const Map& areas = grid.areas();
  const double scale = std::max(
      std::sqrt(counts.dispersion() / (4 * std::numbers::pi * counts.typical_density())) / kNoise,
      kFinestScaleInSteps * std::max(grid.step().x, grid.step().y));
  const Map density = grid.Blurred(counts.counts(), scale) / (grid.Blurred(areas, scale) + 1e-9);
  std::vector<double> at_points;
  at_points.reserve(points.size());
  for (const Point& point : points) at_points.push_back(grid.At(density, point));
  const double level = Quantile(std::move(at_points), 0.5);

  const Map bare = (areas > 0 && density < kSurelyOutside * level).cast<double>();
  const double missing = level * (bare * areas).sum();
  if (missing < kLeastMissing * counts.dispersion() ||
      (bare * counts.counts()).sum() >= kLargestOutsideDensity * missing)
    return std::nullopt;
  const Mask inside =
      areas > 0 && (density >= kEdge * level || grid.Summed(bare, kScalesToEdge * scale) == 0);
  if (inside.select(counts.counts(), 0).sum() < kLeastShareOfPoints * counts.counts().sum() ||
      inside.select(0, areas).sum() < kLeastShareOutside * areas.sum())
    return std::nullopt;
  // Each node is the middle of a square.
  const Region cell(Outlines(inside, [&](const Point& in_squares) {
    return grid.PlaceOf(in_squares.x - 0.5, in_squares.y - 0.5);
  }));
  return 2 * cell.area() / cell.perimeter() < kLeastWidth ? std::nullopt : std::optional(cell);
}

}  // namespace unblink
