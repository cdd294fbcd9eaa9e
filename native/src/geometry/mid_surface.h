#pragma once

#include <span>

#include <Eigen/Core>

#include "geometry/region_grid.h"

namespace unblink {

// The plane that fits the depths of some points best.
class PlaneFit {
 public:
  // Precision is best for points near `origin`.
  explicit PlaneFit(const Point& origin) : origin_(origin) {}

  void Add(const Point& point, double z);
  // Its height at the origin, and its slopes along x and y. There must be at least one point.
  Eigen::Vector3d Solve() const;
  double count() const { return products_(0, 0); }

 private:
  Point origin_;
  Eigen::Matrix3d products_ = Eigen::Matrix3d::Zero();
  Eigen::Vector3d moments_ = Eigen::Vector3d::Zero();
};

// The middle of a layer of points that is tilted or bent, relative to their mean depth.
class MidSurface {
 public:
  // Bends are smoothed over `scale`.
  MidSurface(const Region& region, std::span<const Point> points, std::span<const double> depths,
             double scale, Runner& runner);

  double At(const Point& place) const { return Tilt(place) + grid_.At(bends_, place); }

 private:
  double Tilt(const Point& place) const {
    return slopes_.x * (place.x - centre_.x) + slopes_.y * (place.y - centre_.y);
  }

  RegionGrid grid_;
  Point centre_;
  Point slopes_;
  RegionGrid::Map bends_;
};

}  // namespace unblink
