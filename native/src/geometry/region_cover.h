#pragma once

#include <vector>

#include "base/random.h"
#include "geometry/region.h"

namespace unblink {

// Equal boxes that hold a region and a margin around it. Drawing from them wastes little, even
// when small cells lie far apart.
class RegionCover {
 public:
  RegionCover(const Region& region, double margin);

  double area() const { return static_cast<double>(corners_.size()) * size_.x * size_.y; }

  // Uniform over the boxes.
  Point Draw(Random& random) const;
  // Uniform over the region.
  Point DrawInside(const Region& region, Random& random) const;

 private:
  Point size_;
  std::vector<Point> corners_;
};

}  // namespace unblink
