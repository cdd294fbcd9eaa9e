#include "geometry/mid_surface.h"

#include <algorithm>
#include <vector>

#include <Eigen/LU>

namespace unblink {
namespace {

// Judgements, which trade smoothness against time and memory.
constexpr double kNodesPerScale = 3;
constexpr double kMostNodes = 1e6;

}  // namespace

void PlaneFit::Add(const Point& point, double z) {
  const Eigen::Vector3d terms(1, point.x - origin_.x, point.y - origin_.y);
  products_ += terms * terms.transpose();
  moments_ += z * terms;
}

Eigen::Vector3d PlaneFit::Solve() const {
  // Points along a line leave one slope open. This share of their spread holds it at 0.
  constexpr double kRidge = 1e-4;
  Eigen::Matrix3d products = products_;
  products.diagonal().tail<2>().array() += kRidge * (products_.trace() + 1);
  return products.inverse() * moments_;
}

MidSurface::MidSurface(const Region& region, std::span<const Point> points,
                       std::span<const double> depths, double scale, Runner& runner)
    : grid_(region, std::max(scale / kNodesPerScale, RegionGrid::StepFor(region, kMostNodes)),
            runner) {
  const auto count = static_cast<double>(points.size());
  for (const Point& point : points)
    centre_ = {centre_.x + point.x / count, centre_.y + point.y / count};
  PlaneFit plane(centre_);
  for (std::size_t i = 0; i < points.size(); ++i) plane.Add(points[i], depths[i]);
  const Eigen::Vector3d fit = plane.Solve();
  slopes_ = {fit[1], fit[2]};

  // A kernel mean leans towards the middle at the region's edge and on a crest. Smoothing what it
  // leaves makes up for most of that.
  constexpr int kPasses = 3;
  const RegionGrid::Map weights = grid_.Blurred(grid_.Count(points), scale) + 1e-9;
  bends_ = 0 * weights;
  std::vector<double> residuals(points.size());
  for (int pass = 0; pass < kPasses; ++pass) {
    for (std::size_t i = 0; i < points.size(); ++i)
      residuals[i] = depths[i] - fit[0] - At(points[i]);
    bends_ += grid_.Blurred(grid_.Count(points, residuals), scale) / weights;
  }
}

}  // namespace unblink
