#pragma once

#include <vector>

#include "base/random.h"
#include "geometry/region_grid.h"

namespace unblink {

// A density that varies slowly over a region, relative to its mean there.
class DensityMap {
 public:
  // `densities` may be in any unit. `scale` is the distance over which they were smoothed.
  DensityMap(RegionGrid grid, const RegionGrid::Map& densities, double scale);

  double scale() const { return scale_; }
  double peak() const { return peak_; }
  // In rising order, the means of parts of the region with equal areas.
  const std::vector<double>& levels() const { return levels_; }
  double variance() const { return variance_; }

  // It is at most the peak, also outside the region.
  double At(const Point& place) const { return grid_.At(relative_, place); }
  // Thins places that were drawn evenly, at the peak density, to this one.
  bool Keeps(const Point& place, Random& random) const {
    return peak_ * Uniform(random) < At(place);
  }

 private:
  RegionGrid grid_;
  RegionGrid::Map relative_;
  double scale_;
  double peak_ = 1;
  double variance_ = 0;
  std::vector<double> levels_;
};

// For code that takes a null map for an even density.
inline double DensityAt(const DensityMap* map, const Point& place) {
  return map == nullptr ? 1 : map->At(place);
}
inline double PeakOf(const DensityMap* map) { return map == nullptr ? 1 : map->peak(); }
inline bool IsKept(const DensityMap* map, const Point& place, Random& random) {
  return map == nullptr || map->Keeps(place, random);
}

}  // namespace unblink
