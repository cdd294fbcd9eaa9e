#pragma once

#include <optional>
#include <span>

#include "geometry/region_grid.h"

namespace unblink {

// Points on a grid, from which slow changes of density are told from clusters. A place's own
// neighbourhood, a square that reaches `reach` each way, is never used to predict it. So a cluster
// that fits within that distance cannot pass for a dense part of the region. A point in a cluster
// counts for little, since the whole cluster says no more of the density than a lone point does.
class LocalCounts {
 public:
  // There must be at least one point, and all must lie in the region.
  LocalCounts(const Region& region, std::span<const Point> points, double reach, Runner& runner);

  const RegionGrid& grid() const { return grid_; }
  const RegionGrid::Map& counts() const { return counts_; }
  // The density around a typical point, leaving out its neighbourhood. Per nm^2.
  double typical_density() const { return typical_density_; }
  // How many times more than a Poisson count that of a large area varies because of clusters. It is
  // at least 1.
  double dispersion() const { return dispersion_; }

  // The standard deviation of the Gaussian kernel that best predicts the points, of at least
  // `finest`. Empty unless it clearly does better than an even density.
  std::optional<double> ScaleOfDensity(double finest, Runner& runner) const;

 private:
  void Count(std::span<const Point> points, std::span<const double> weights);
  RegionGrid::Map Predicted(double scale) const;

  RegionGrid grid_;
  RegionGrid::Map counts_;
  double reach_;
  double mean_density_ = 0;
  double typical_density_ = 0;
  double dispersion_ = 1;
};

}  // namespace unblink
