#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "fitting/pair_rings.h"

namespace unblink {

// A kind of cluster model, and the parameters that are not to be fitted.
struct ModelFamily {
  ClusterShape::Kind shape = ClusterShape::Kind::kGaussian;
  bool has_appearances = false;
  std::optional<double> cluster_density;
  std::optional<double> molecules_per_cluster;
  std::optional<double> cluster_size;
  std::optional<double> appearances;
  std::optional<double> precision;  // Must be given unless there are appearances.
  std::optional<double> clustered_share;
};

struct ContrastFit {
  ClusterModel model;
  double contrast = 0;  // Of the pairs alone.
};

// Minimum contrast on one pattern. It needs no starting values.
class ContrastFitter {
 public:
  // The first two and `runner` must outlive this.
  ContrastFitter(const Pattern& pattern, const ObservedRegion& observed, LagRange lags,
                 Runner& runner);

  const PairRings& rings() const { return rings_; }
  // From now on, weighs the rings by this PairRings::Whitening, not one by one.
  void UseWhitening(Eigen::MatrixXd whitening) { whitening_ = std::move(whitening); }
  double ContrastOfRandom() const;

  // Pairs alone cannot tell fewer clusters from more unclustered points, so unless the family
  // settles the clustered share, this takes it to be 1.
  ContrastFit FitPairs(const ModelFamily& family) const;

  // Goes on from there to fit the pairs and the J function together, which gives that share.
  ClusterModel Fit(const ModelFamily& family);

  // Measures J where it is informative. Empty if it is nowhere.
  struct MeasuredJ {
    Eigen::ArrayXd radii;
    Eigen::ArrayXd values;
    Eigen::ArrayXd errors;
  };
  MeasuredJ MeasureJ() const;

 private:
  Eigen::VectorXd PairResiduals(const Eigen::ArrayXd& expected_increments) const;
  Eigen::VectorXd Residuals(const ClusterModel& model) const;
  std::vector<ClusterModel> Starts(const ModelFamily& family) const;

  const Pattern& pattern_;
  const ObservedRegion& observed_;
  Runner& runner_;
  NeighborSearch search_;
  PairRings rings_;
  Eigen::MatrixXd whitening_;
};

}  // namespace unblink
