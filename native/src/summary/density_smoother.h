#pragma once

#include <vector>

#include "geometry/density_map.h"

namespace unblink {

// The local density of points in a region, by a Gaussian kernel with the uniform edge correction.
// It is prepared once, and serves the data and all simulations alike.
class DensitySmoother {
 public:
  // A judgement: a finer grid follows the kernel more closely, and takes more time and memory.
  static constexpr double kNodesPerScale = 6;

  // `scale` is the kernel's standard deviation. Throws OptionError if the region is too large for
  // it.
  DensitySmoother(const Region& region, double scale, Runner& runner);

  DensityMap Map(const std::vector<Point>& points) const;

  // At each point, from all the others. A lone point gets the density that one neighbour would
  // give.
  std::vector<double> AtPoints(const std::vector<Point>& points) const;

 private:
  RegionGrid::Map Densities(const std::vector<Point>& points) const;

  double scale_;
  RegionGrid grid_;
  RegionGrid::Map inside_;  // The share of the kernel around each node that lies in the region.
};

}  // namespace unblink
