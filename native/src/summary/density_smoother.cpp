#include "summary/density_smoother.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/text.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

using Eigen::ArrayXXd;
using Eigen::Index;

// Judgements: a finer grid follows the kernel more closely, and takes more time and memory.
constexpr double kNodesPerScale = 6;
constexpr double kMostNodes = 4e6;
// In standard deviations. The Gaussian has 7e-6 of its weight beyond.
constexpr double kKernelReach = 4.5;

// Along the first axis, and transposed. Sharing a point between nodes, and reading between them,
// each add a sixth of a squared step to the variance.
ArrayXXd BlurAndTurn(const ArrayXXd& values, double scale_in_steps) {
  const double variance = scale_in_steps * scale_in_steps - 1.0 / 3;
  const Index rows = values.rows();
  const Index reach = std::min(static_cast<Index>(kKernelReach * scale_in_steps), rows - 1);
  ArrayXXd blurred = ArrayXXd::Zero(rows, values.cols());
  for (Index shift = -reach; shift <= reach; ++shift) {
    const double weight = std::exp(-static_cast<double>(shift * shift) / (2 * variance)) /
                          std::sqrt(2 * std::numbers::pi * variance);
    const Index length = rows - std::abs(shift);
    blurred.middleRows(std::max<Index>(shift, 0), length) +=
        weight * values.middleRows(std::max<Index>(-shift, 0), length);
  }
  return blurred.transpose();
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

DensitySmoother::DensitySmoother(const Region& region, double scale, Runner& runner)
    : scale_(scale), origin_{region.box().x0, region.box().y0} {
  const Rectangle& box = region.box();
  const double across = std::ceil((box.x1 - box.x0) / scale * kNodesPerScale);
  const double down = std::ceil((box.y1 - box.y0) / scale * kNodesPerScale);
  if (across * down > kMostNodes) {
    throw OptionError(Text("density_scale is ", scale,
                           " nm, which is too fine for this region. It ", "must be at least ",
                           Rounded(1.1 * scale * std::sqrt(across * down / kMostNodes)), " nm"));
  }
  step_ = {(box.x1 - box.x0) / across, (box.y1 - box.y0) / down};
  ArrayXXd mask(static_cast<Index>(across) + 1, static_cast<Index>(down) + 1);
  runner.ForEach(mask.cols(), [&](std::size_t row) {
    for (Index column = 0; column < mask.rows(); ++column) {
      const Point node{origin_.x + static_cast<double>(column) * step_.x,
                       origin_.y + static_cast<double>(row) * step_.y};
      mask(column, static_cast<Index>(row)) = ShareInside(region, node, step_);
    }
  });
  inside_ = Blurred(mask).max(1e-6);
}

template <class Visit>
void DensitySmoother::ForEachCorner(const Point& place, const Visit& visit) const {
  const double x = (place.x - origin_.x) / step_.x;
  const double y = (place.y - origin_.y) / step_.y;
  const Index column = std::clamp<Index>(static_cast<Index>(x), 0, inside_.rows() - 2);
  const Index row = std::clamp<Index>(static_cast<Index>(y), 0, inside_.cols() - 2);
  const double right = x - static_cast<double>(column);
  const double below = y - static_cast<double>(row);
  visit(column, row, (1 - right) * (1 - below));
  visit(column + 1, row, right * (1 - below));
  visit(column, row + 1, (1 - right) * below);
  visit(column + 1, row + 1, right * below);
}

ArrayXXd DensitySmoother::Blurred(const ArrayXXd& values) const {
  return BlurAndTurn(BlurAndTurn(values, scale_ / step_.x), scale_ / step_.y);
}

ArrayXXd DensitySmoother::Map(const std::vector<Point>& points) const {
  ArrayXXd counts = ArrayXXd::Zero(inside_.rows(), inside_.cols());
  for (const Point& point : points)
    ForEachCorner(point, [&](Index i, Index j, double weight) { counts(i, j) += weight; });
  return Blurred(counts) / (step_.x * step_.y * inside_);
}

double DensitySmoother::At(const ArrayXXd& map, const Point& place) const {
  double value = 0;
  ForEachCorner(place, [&](Index i, Index j, double weight) { value += weight * map(i, j); });
  return value;
}

std::vector<double> DensitySmoother::AtPoints(const std::vector<Point>& points) const {
  const ArrayXXd map = Map(points);
  std::vector<double> densities;
  densities.reserve(points.size());
  for (const Point& point : points) {
    const double own = 1 / (2 * std::numbers::pi * scale_ * scale_ * At(inside_, point));
    densities.push_back(std::max(At(map, point) - own, own));
  }
  return densities;
}

}  // namespace unblink
