#pragma once

#include <Eigen/Core>

namespace unblink {

// An integral is the sum of the weights times the integrand at the nodes.
struct Quadrature {
  Eigen::ArrayXd nodes;
  Eigen::ArrayXd weights;

  // Gauss-Legendre of 7 nodes on each of `panels` equal parts of the interval.
  static Quadrature Over(double from, double to, int panels);
};

}  // namespace unblink
