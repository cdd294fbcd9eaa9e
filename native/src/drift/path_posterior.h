#pragma once

#include <optional>

#include <Eigen/Core>

#include "drift/path_evidence.h"

namespace unblink {

struct PathEstimate {
  Eigen::MatrixXd path;
  Eigen::MatrixXd covariance;  // Between the knots, along any one axis.
  double log_odds = 0;         // Of some drift against none.
};

// A drift path is a steady motion, a smooth bend, a random walk and its jumps. This is its Gaussian
// posterior, averaged over the sizes of the bend and the walk, so that no segment length is needed.
class PathPosterior {
 public:
  // `evidence` was gathered around `path`, and counts `dispersion` times less than it says.
  PathPosterior(const Knots& knots, const PathEvidence& evidence, const Eigen::MatrixXd& path,
                double dispersion);

  // With one more jump, if the knot before it is given.
  PathEstimate Estimate(std::optional<Eigen::Index> jump_after = {}) const;

  // The knot after which the path shows one more jump, if it does.
  std::optional<Eigen::Index> FindJump() const;

 private:
  // A covariance of the path, and that which it gives to the observations.
  struct Part {
    Eigen::MatrixXd of_path;
    Eigen::MatrixXd of_observations;
  };
  Part PartOf(const Eigen::MatrixXd& covariance) const;
  // Calls visit(covariance of the path, factored covariance of the observations, log likelihood).
  template <class Visit>
  void ForEachRoughness(const Part& fixed, const Visit& visit) const;

  // The evidence is the same as that of observations = design * path + unit noise.
  Eigen::MatrixXd design_;
  Eigen::MatrixXd observations_;
  Part steady_and_jumps_;
  Part walk_;
  Part bend_;
};

}  // namespace unblink
