#pragma once

#include <span>
#include <vector>

#include <Eigen/Core>

#include "base/runner.h"
#include "data/molecule.h"

namespace unblink {

// Of all pairs, those that are first seen at least `shortest_lag` frames apart.
double ShareOfPairs(std::span<const DrawnMolecule> molecules, Frame shortest_lag);

// Sorts pairs of molecules into annuli, and into classes by how far apart two on one spot would
// seem to be. Counts have a row for each annulus and a column for each class.
class PairHistogram {
 public:
  // The classes suit the variances of `molecules`, of which there must be at least one.
  PairHistogram(std::span<const DrawnMolecule> molecules, double longest);

  Eigen::Index classes() const { return variances_.size(); }
  // Of the difference between two positions on one spot, along one axis.
  double variance(Eigen::Index pair_class) const { return variances_[pair_class]; }
  // Of all pairs, near or far, the share in each class.
  const Eigen::ArrayXd& shares() const { return shares_; }

  // Of the pairs that are first seen at least `shortest_lag` frames apart, and whose depths agree.
  Eigen::ArrayXXd CountLevel(std::span<const DrawnMolecule> molecules, Frame shortest_lag,
                             Runner& runner) const;
  // Of those that are at most so far apart along z instead: the counts for each of `heights`, side
  // by side. The heights must rise. With none, there is one count of all pairs.
  Eigen::ArrayXXd Count(std::span<const DrawnMolecule> molecules, Frame shortest_lag,
                        std::span<const double> heights, Runner& runner) const;

  Eigen::ArrayXd Areas() const;
  Eigen::ArrayXd MeanDistances() const;
  // The share in each annulus of a Gaussian difference with this variance along one axis.
  Eigen::ArrayXd Gaussian(double variance) const;

 private:
  // layer_of(depth, other depth) says in which of the counts a pair lies. `layers` is for none.
  template <class LayerOf>
  Eigen::ArrayXXd CountByLayer(std::span<const DrawnMolecule> molecules, Frame shortest_lag,
                               Eigen::Index layers, const LayerOf& layer_of, Runner& runner) const;
  int LevelOf(const DrawnMolecule& molecule) const;

  double longest_;
  Eigen::ArrayXd squared_edges_;
  std::vector<double> level_limits_;  // Between the levels of one molecule's variance.
  Eigen::ArrayXd variances_;
  Eigen::ArrayXd shares_;
};

}  // namespace unblink
