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

  // The increments that random points would give, as the fit of a model with this `excess` finds
  // them.
  Eigen::ArrayXd Baseline(const Eigen::ArrayXd& excess) const;

  // The same as a K function, at any radii.
  Eigen::ArrayXd BaselineK(const Eigen::ArrayXd& excess, const Eigen::ArrayXd& radii) const;
  // The share by which that exceeds what the known density gives. Edges add such neighbours, and
  // they lower J too.
  Eigen::ArrayXd Unevenness(const PointModel& model, const Eigen::ArrayXd& radii) const;

  // Against a model whose increments lie `excess` above those of random points. `whitening` comes
  // from Whitening, or is empty to treat the annuli as independent.
  Eigen::VectorXd Residuals(const Eigen::ArrayXd& excess, const Eigen::MatrixXd& whitening) const;

  // Turns the increments' errors under `model` into independent ones of about unit variance.
  // Pairs come in clumps, a molecule with a molecule and a cluster with a cluster, which makes
  // neighbouring annuli rise and fall together.
  Eigen::MatrixXd Whitening(const PointModel& model) const;

  Eigen::ArrayXd edges;
  Eigen::ArrayXd areas;
  Eigen::ArrayXd increments;  // Of K in each annulus.
  double points = 0;
  double intensity = 0;  // Per area, of the points that a point can see.
  double pairs_per_increment = 0;
  double level = 1;  // The pair correlation of random points, which an uneven density raises.

 private:
  Eigen::VectorXd Misfit(const Eigen::ArrayXd& expected, const Eigen::MatrixXd& whitening) const;

  // The smoothed density misses sharp edges, and follows clusters a little. So the pairs of random
  // points may differ from `level` by each of these columns times a standard normal number, which
  // is fitted with the model. There are none for an even density with no edges.
  Eigen::MatrixXd slack_;
};

}  // namespace unblink
