#include "summary/density_smoother.h"

#include <algorithm>
#include <numbers>

#include "base/text.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

RegionGrid GridFor(const Region& region, double scale, Runner& runner) {
  constexpr double kMostNodes = 4e6;  // A judgement, which bounds the memory.
  const double finest = DensitySmoother::kNodesPerScale * RegionGrid::StepFor(region, kMostNodes);
  if (scale < finest) {
    throw OptionError(Text("density_scale is ", scale,
                           " nm, which is too fine for this region. It must be at least ",
                           Rounded(1.1 * finest), " nm"));
  }
  return {region, scale / DensitySmoother::kNodesPerScale, runner};
}

}  // namespace

DensitySmoother::DensitySmoother(const Region& region, double scale, Runner& runner)
    : scale_(scale),
      grid_(GridFor(region, scale, runner)),
      inside_((grid_.Blurred(grid_.areas(), scale) / (grid_.step().x * grid_.step().y)).max(1e-6)) {
}

RegionGrid::Map DensitySmoother::Densities(const std::vector<Point>& points) const {
  return grid_.Blurred(grid_.Count(points), scale_) / (grid_.step().x * grid_.step().y * inside_);
}

DensityMap DensitySmoother::Map(const std::vector<Point>& points) const {
  return {grid_, Densities(points), scale_};
}

std::vector<double> DensitySmoother::AtPoints(const std::vector<Point>& points) const {
  const RegionGrid::Map map = Densities(points);
  std::vector<double> densities;
  densities.reserve(points.size());
  for (const Point& point : points) {
    const double own = 1 / (2 * std::numbers::pi * scale_ * scale_ * grid_.At(inside_, point));
    densities.push_back(std::max(grid_.At(map, point) - own, own));
  }
  return densities;
}

}  // namespace unblink
