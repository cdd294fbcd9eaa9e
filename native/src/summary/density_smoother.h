#pragma once

#include <vector>

#include <Eigen/Core>

#include "base/runner.h"
#include "geometry/region.h"

namespace unblink {

// The local density of points in a region, by a Gaussian kernel with the uniform edge correction.
// It is prepared once, and serves the data and all simulations alike.
class DensitySmoother {
 public:
  // `scale` is the kernel's standard deviation. Throws OptionError if the region is too large for
  // it.
  DensitySmoother(const Region& region, double scale, Runner& runner);

  // On a grid, for At.
  Eigen::ArrayXXd Map(const std::vector<Point>& points) const;
  double At(const Eigen::ArrayXXd& map, const Point& place) const;

  // At each point, from all the others. A lone point gets the density that one neighbour would
  // give.
  std::vector<double> AtPoints(const std::vector<Point>& points) const;

 private:
  // Calls visit(i, j, weight) for the four nodes around a place, with i along x.
  template <class Visit>
  void ForEachCorner(const Point& place, const Visit& visit) const;
  Eigen::ArrayXXd Blurred(const Eigen::ArrayXXd& values) const;

  double scale_;
  Point origin_;
  Point step_;
  Eigen::ArrayXXd inside_;  // The share of the kernel around each node that lies in the region.
};

}  // namespace unblink
