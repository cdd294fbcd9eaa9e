// How many molecules have a partner of the other colour, and how far away.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include <Eigen/Core>

#include "base/runner.h"
#include "colours/two_colours.h"
#include "numerics/statistics.h"

namespace unblink::colours {

// The pairs of the two colours by their distance in the plane: those that are bound, those in
// shared clusters of two sizes, and those of chance.
struct PairModel {
  double pairs = 0;     // That are bound.
  double distance = 0;  // Within each, in a random direction.
  double spread = 0;    // The standard deviation of that displacement along one axis.
  double level = 0;     // Of chance pairs, per nm^2 of displacement.
  double slope = 0;     // The change of that with each nm.
  double cluster_width = 1;
  double in_clusters = 0;  // Pairs.
  double in_wide_clusters = 0;

  // Per nm^2 of displacement, for molecules whose errors add up to this variance along one axis.
  double BoundAt(double r, double variance) const;
  double OthersAt(double r, double variance) const;
  double MeanSquareDistance() const { return distance * distance + 2 * spread * spread; }
};

struct PairSettings {
  double reach = 0;  // The longest distance to fit.
  // The standard deviation of the smallest clusters that either colour has by itself, if any.
  std::optional<double> cluster_size;
  bool may_be_paired = true;  // If not, only the number is fitted, for a usual distance.
  std::uint64_t seed = 0;
};

struct PairFit {
  PairModel model;
  double error = 0;  // The standard error of the number of pairs.
  // The root mean square, with the localization error taken out. Empty unless pairs are evident.
  std::optional<Interval> distance;
  // If there is none, pairs that are wider than usual could still hide among shared clusters.
  double most_at_any_distance = 0;
  // The pair correlation by distance: as observed, as fitted, and without the bound pairs.
  Eigen::ArrayXd radii;
  Eigen::ArrayXd observed;
  Eigen::ArrayXd fitted;
  Eigen::ArrayXd unpaired;
};

// By the Poisson likelihood of the distances, with errors from a bootstrap of blocks.
PairFit FitPairs(const TwoColours& colours, double area, const PairSettings& settings,
                 Runner& runner);

// In 3D, two molecules that are farther apart than this along z are no pair. `variance` is that of
// their errors.
double AxialReach(double variance);

}  // namespace unblink::colours
