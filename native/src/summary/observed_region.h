#pragma once

#include <optional>
#include <vector>

#include "base/runner.h"
#include "data/pattern.h"
#include "geometry/density_map.h"
#include "geometry/set_covariance.h"
#include "summary/depth_view.h"

namespace unblink {

// A region, and what estimates up to a distance need of it. It is prepared once, and serves the
// data and all simulations alike.
class ObservedRegion {
 public:
  // A place from which empty space is measured.
  struct Probe : Point {
    double border_distance = 0;  // Up to the longest distance.
    std::uint32_t node = 0;      // Of the grid, row by row.
  };
  // The probes are those of its nodes that lie in the region.
  struct Grid {
    std::vector<double> x;
    std::vector<double> y;
    double columns_per_nm = 0;
    double rows_per_nm = 0;
    bool is_regular = true;  // If not, it skips a vast gap between cells.
  };
  enum class Effort : std::uint8_t { kOneEstimate, kManyEstimates };

  // `points` is about how many the patterns will have. `region` must outlive this, and so must
  // `density`, which is null if that is even. With `has_edges`, the region may hold or follow the
  // edge of a cell.
  ObservedRegion(const Region& region, double longest, std::size_t points, Effort effort,
                 Runner& runner, const DensityMap* density = nullptr, bool has_edges = false);

  // From now on, distances take in z. The patterns must then have depths.
  void SetDepthView(const DepthView& view) { depth_ = view; }
  const std::optional<DepthView>& depth() const { return depth_; }
  // Of the neighbourhoods that summary functions are of.
  int dimensions() const { return depth_ && depth_->has_balls() ? 3 : 2; }
  // As in DepthView. It is 1 in the plane.
  double ShareSeen(const Pattern& pattern) const { return depth_ ? depth_->ShareSeen(pattern) : 1; }

  const Region& region() const { return region_; }
  double longest() const { return longest_; }
  const DensityMap* density() const { return density_; }
  bool has_edges() const { return has_edges_; }
  const SetCovariance& covariance() const { return covariance_; }
  const Grid& grid() const { return grid_; }
  const std::vector<Probe>& probes() const { return probes_; }

 private:
  const Region& region_;
  double longest_;
  const DensityMap* density_;
  bool has_edges_;
  SetCovariance covariance_;
  Grid grid_;
  std::vector<Probe> probes_;
  std::optional<DepthView> depth_;
};

}  // namespace unblink
