#pragma once

#include <limits>
#include <span>

#include <Eigen/Core>

#include "base/runner.h"
#include "geometry/folded_axis.h"

namespace unblink {

// A grid over a region, on which points are counted and smoothed. A map has a value at each node,
// with x along its first index.
class RegionGrid {
 public:
  using Map = Eigen::ArrayXXd;

  // The nodes lie at most `step` apart.
  RegionGrid(const Region& region, double step, Runner& runner);
  // About the smallest step that takes no more nodes than this.
  static double StepFor(const Region& region, double most_nodes);

  // The area of the region that belongs to each node.
  const Map& areas() const { return areas_; }
  const Point& step() const { return step_; }
  // Of a node, or of a place between nodes.
  Point PlaceOf(double i, double j) const;

  // Each point is shared between the four nodes around it. With no weights, each counts as 1.
  Map Count(std::span<const Point> points, std::span<const double> weights = {}) const;
  // A place beyond the grid takes the value at its border.
  double At(const Map& map, const Point& place) const;

  // By a Gaussian with the standard deviation `scale`. With a `reach`, only by its middle: the
  // square that reaches so far each way.
  Map Blurred(const Map& map, double scale,
              double reach = std::numeric_limits<double>::infinity()) const;
  // Over such a square.
  Map Summed(const Map& map, double reach) const;

 private:
  // Calls visit(i, j, weight) for the four nodes around a place.
  template <class Visit>
  void ForEachCorner(const Point& place, const Visit& visit) const;

  FoldedAxis across_;
  FoldedAxis down_;
  Point step_;
  Map areas_;
};

}  // namespace unblink
