#pragma once

#include <Eigen/Core>

namespace unblink {

// An integral is the sum of the weights times the integrand at the nodes.
struct Quadrature {
  Eigen::ArrayXd nodes;
  Eigen::ArrayXd weights;

  // Gauss-Legendre of 7 nodes on each of `panels` equal parts of the interval.
  static Quadrature Over(double from, double to, int panels);

  // The Gauss rule of at most `count` nodes that has the same first 2 count - 1 moments as this
  // one, whose weights must be positive and sum to 1.
  Quadrature Condensed(Eigen::Index count) const;
};

}  // namespace unblink
