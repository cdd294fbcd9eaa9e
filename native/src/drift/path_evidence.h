#pragma once

#include <span>
#include <vector>

#include <Eigen/Core>

#include "drift/burst_pairs.h"
#include "drift/knots.h"

namespace unblink {

// What the pairs say of a drift path, as a Gaussian likelihood around the present one.
struct PathEvidence {
  Eigen::MatrixXd information;          // Between the knots. All axes share it.
  std::vector<Eigen::MatrixXd> scores;  // From each block of the field, in the shape of a path.

  Eigen::MatrixXd Score() const;
  // How many times the scores vary more between the blocks than the information says, and at
  // least 1. It is measured along the directions that `covariance` leaves open.
  double Dispersion(const Eigen::MatrixXd& covariance) const;
};

// Of x and y. `pairs` must have been refitted at `places`.
PathEvidence LateralEvidence(const BurstPairs& pairs, std::span<const Point> places,
                             const Knots& knots, Runner& runner);

// Of z, from the pairs that x and y have shown to belong together.
PathEvidence AxialEvidence(const BurstPairs& pairs, const Eigen::MatrixXd& path, const Knots& knots,
                           Runner& runner);

}  // namespace unblink
