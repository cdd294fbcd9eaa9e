#include "geometry/region_grid.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace unblink {
namespace {

using Eigen::Index;
using Map = RegionGrid::Map;

// In standard deviations. The Gaussian has 7e-6 of its weight beyond.
constexpr double kKernelReach = 4.5;

// Along the first axis, and transposed. `reach` is in steps.
template <class WeightOf>
Map FilterAndTurn(const Map& values, double reach, const WeightOf& weight_of) {
  const Index rows = values.rows();
  const auto last = static_cast<Index>(std::min(reach, static_cast<double>(rows - 1)));
  Map filtered = Map::Zero(rows, values.cols());
  for (Index shift = -last; shift <= last; ++shift) {
    const Index length = rows - std::abs(shift);
    filtered.middleRows(std::max<Index>(shift, 0), length) +=
        weight_of(static_cast<double>(shift)) *
        values.middleRows(std::max<Index>(-shift, 0), length);
  }
  return filtered.transpose();
}

// Sharing a point between nodes, and reading between them, each add a sixth of a squared step to
// the variance. The scale and the reach are in steps.
Map BlurAndTurn(const Map& values, double scale, double reach) {
  const double variance = scale * scale - 1.0 / 3;
  return FilterAndTurn(values, std::min(kKernelReach * scale, reach), [&](double shift) {
    return std::exp(-shift * shift / (2 * variance)) / std::sqrt(2 * std::numbers::pi * variance);
  });
}

// The share of the grid square around `node` that lies in the region, by a 4 x 4 midpoint rule.
double ShareInside(const Region& region, const Point& node, const Point& step) {
  const double reach = std::hypot(step.x, step.y) / 2;
  if (region.BorderDistance(node, reach) >= reach) return region.Contains(node) ? 1 : 0;
  double share = 0;
  for (const double across : {-0.375, -0.125, 0.125, 0.375}) {
    for (const double down : {-0.375, -0.125, 0.125, 0.375}) {
      if (region.Contains({node.x + across * step.x, node.y + down * step.y})) share += 1.0 / 16;
    }
  }
  return share;
}

}  // namespace

RegionGrid::RegionGrid(const Region& region, double step, Runner& runner)
    : across_(region, &Point::x, 0), down_(region, &Point::y, 0) {
  const double across = std::ceil(across_.length() / step);
  const double down = std::ceil(down_.length() / step);
  step_ = {across_.length() / across, down_.length() / down};
  areas_.resize(static_cast<Index>(across) + 1, static_cast<Index>(down) + 1);
  runner.ForEach(areas_.cols(), [&](std::size_t row) {
    const auto j = static_cast<Index>(row);
    for (Index i = 0; i < areas_.rows(); ++i)
      areas_(i, j) =
          ShareInside(region, PlaceOf(static_cast<double>(i), static_cast<double>(j)), step_) *
          step_.x * step_.y;
  });
}

double RegionGrid::StepFor(const Region& region, double most_nodes) {
  const double across = FoldedAxis(region, &Point::x, 0).length();
  const double down = FoldedAxis(region, &Point::y, 0).length();
  return std::max(std::sqrt(across * down / most_nodes), (across + down) / most_nodes);
}

Point RegionGrid::PlaceOf(double i, double j) const {
  return {across_.Unfold(i * step_.x), down_.Unfold(j * step_.y)};
}

template <class Visit>
void RegionGrid::ForEachCorner(const Point& place, const Visit& visit) const {
  const double x = across_.Fold(place.x) / step_.x;
  const double y = down_.Fold(place.y) / step_.y;
  const Index column = std::min(static_cast<Index>(x), areas_.rows() - 2);
  const Index row = std::min(static_cast<Index>(y), areas_.cols() - 2);
  const double right = x - static_cast<double>(column);
  const double below = y - static_cast<double>(row);
  visit(column, row, (1 - right) * (1 - below));
  visit(column + 1, row, right * (1 - below));
  visit(column, row + 1, (1 - right) * below);
  visit(column + 1, row + 1, right * below);
}

Map RegionGrid::Count(std::span<const Point> points, std::span<const double> weights) const {
  Map counts = Map::Zero(areas_.rows(), areas_.cols());
  for (std::size_t point = 0; point < points.size(); ++point) {
    const double weight = weights.empty() ? 1 : weights[point];
    ForEachCorner(points[point],
                  [&](Index i, Index j, double share) { counts(i, j) += weight * share; });
  }
  return counts;
}

double RegionGrid::At(const Map& map, const Point& place) const {
  double value = 0;
  ForEachCorner(place, [&](Index i, Index j, double weight) { value += weight * map(i, j); });
  return value;
}

Map RegionGrid::Blurred(const Map& map, double scale, double reach) const {
  return BlurAndTurn(BlurAndTurn(map, scale / step_.x, reach / step_.x), scale / step_.y,
                     reach / step_.y);
}

Map RegionGrid::Summed(const Map& map, double reach) const {
  const auto one = [](double /*shift*/) { return 1.0; };
  return FilterAndTurn(FilterAndTurn(map, reach / step_.x, one), reach / step_.y, one);
}

}  // namespace unblink
