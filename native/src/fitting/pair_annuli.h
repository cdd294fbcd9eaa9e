#pragma once

#include <Eigen/Core>

#include "models/point_model.h"
#include "summary/pair_counts.h"

namespace unblink {

// The pair correlation in annuli that widen with distance. Comparing annuli, not a smoothed curve,
// leaves the peak at the origin unbiased.
struct PairAnnuli {
  PairAnnuli(const Pattern& pattern, const NeighborSearch& search, const ObservedRegion& observed,
             LagRange lags, Runner& runner);

  // The increments of a cumulative function, from its values at the edges.
  static Eigen::ArrayXd Steps(const Eigen::ArrayXd& at_edges);
  Eigen::ArrayXd Centres() const;
  double longest() const { return edges[edges.size() - 1]; }

  // Against the increments that a model expects. `whitening` comes from Whitening, or is empty to
  // treat the annuli as independent.
  Eigen::VectorXd Residuals(const Eigen::ArrayXd& expected, const Eigen::MatrixXd& whitening) const;

  // Turns the increments' errors under `model` into independent ones of about unit variance.
  // Pairs come in clumps, a molecule with a molecule and a cluster with a cluster, which makes
  // neighbouring annuli rise and fall together.
  Eigen::MatrixXd Whitening(const PointModel& model) const;

  Eigen::ArrayXd edges;
  Eigen::ArrayXd areas;
  Eigen::ArrayXd increments;  // Of K in each annulus.
  double points = 0;
  double intensity = 0;
  double pairs_per_increment = 0;
};

}  // namespace unblink
