#pragma once

#include "base/runner.h"
#include "geometry/neighbor_search.h"
#include "summary/observed_region.h"
#include "summary/radii.h"

namespace unblink {

// Estimates by the border method: at each radius, only places at least that far inside count.
// As in spatstat, that is judged to within one step of the radii, but exactly for K in a rectangle
// and in 3D. NaN where no place is left. With weights, K counts each pair by their product, and the
// others are of the points thinned to the lowest density (van Lieshout, 2011).
class BorderEstimates {
 public:
  static constexpr std::size_t kMostSteps = 512;

  // All arguments must outlive this.
  BorderEstimates(const Pattern& pattern, const NeighborSearch& search,
                  const ObservedRegion& observed, const Radii& radii, Runner& runner)
      : pattern_(pattern), search_(search), observed_(observed), radii_(radii), runner_(runner) {}

  Eigen::ArrayXd K() const;  // Only in the plane.
  // The distribution of the distance to the nearest point: from a point, and from any place.
  Eigen::ArrayXd G() const;
  Eigen::ArrayXd F() const;
  // The same from each point of another pattern. Those outside the region do not count.
  Eigen::ArrayXd GFrom(const Pattern& others) const;
  // The mean of discount^N, with N a point's neighbours (Chiu, 2008).
  Eigen::ArrayXd A(double discount) const;
  // The same at only two of the radii, by their indices, with a column for each discount. That is
  // far quicker. Unless `around_points`, N is the points around any place.
  Eigen::Array2Xd AAt(const Eigen::Array2i& at, const Eigen::ArrayXd& discounts,
                      bool around_points) const;

 private:
  // The mean, around the points or else the probes, of the product of the neighbours' discounts.
  Eigen::ArrayXd Discounted(double discount, bool around_points) const;

  // Of a point in the search's order, or else of a probe.
  double DepthOf(std::size_t i, bool is_point) const;
  double BorderOf(std::size_t i, bool is_point) const;

  const Pattern& pattern_;
  const NeighborSearch& search_;
  const ObservedRegion& observed_;
  Radii radii_;
  Runner& runner_;
};

// (1 - G) / (1 - F), and NaN once F is 1.
Eigen::ArrayXd JFrom(const Eigen::ArrayXd& g, const Eigen::ArrayXd& f);

}  // namespace unblink
