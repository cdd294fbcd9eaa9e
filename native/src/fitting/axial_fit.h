#pragma once

#include <vector>

#include <Eigen/Core>

#include "models/point_model.h"
#include "summary/pair_counts.h"

namespace unblink {

// The pairs that lie close in the plane, and how far apart they are along z. The planar fit says
// how many at each distance are of one cluster or one molecule, and their depths then give the
// height of those, by conditional likelihood.
class AxialPairs {
 public:
  // `observed` must have cylinders, and `model` be fitted to the pattern through them.
  AxialPairs(const Pattern& pattern, const ObservedRegion& observed, LagRange lags,
             const PointModel& model, Runner& runner);

  // The model with its parameters for 3D. The error in z is fitted only if it has appearances.
  PointModel Fit() const;

  // The density of the pairs over |dz|.
  struct Histogram {
    Eigen::ArrayXd distances;
    Eigen::ArrayXd observed;
    Eigen::ArrayXd fitted;
  };
  Histogram Compare(const PointModel& fitted) const;

 private:
  struct Pair {
    double dz = 0;
    double relative_variance = 1;  // Of its error, over the mean.
    // The pair correlation at its lateral distance, from one cluster and from one molecule.
    double of_cluster = 0;
    double of_molecule = 0;
  };

  // Of a pair with these properties being `dz` apart, up to its sign.
  double Density(const Pair& pair, double dz, double spread, double precision) const;
  double LogLikelihood(double spread, double precision) const;

  PointModel model_;
  const Slab& slab_;
  Slab profile_;
  double of_chance_;  // The pair correlation of distinct clusters, over all depths.
  std::vector<Pair> pairs_;
};

}  // namespace unblink
