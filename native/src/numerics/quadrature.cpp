#include "numerics/quadrature.h"

#include <cmath>
#include <cstdlib>
#include <utility>

#include <boost/math/quadrature/gauss.hpp>

#include "numerics/linear_algebra.h"

namespace unblink {

Quadrature Quadrature::Over(double from, double to, int panels) {
  constexpr Eigen::Index kNodes = 7;
  using Rule = boost::math::quadrature::gauss<double, kNodes>;
  const double half = (to - from) / panels / 2;
  Quadrature rule{Eigen::ArrayXd(kNodes * panels), Eigen::ArrayXd(kNodes * panels)};
  Eigen::Index node = 0;
  for (int panel = 0; panel < panels; ++panel) {
    for (int i = -3; i <= 3; ++i, ++node) {
      const double offset = Rule::abscissa()[std::abs(i)];
      rule.nodes[node] = from + half * (2 * panel + 1 + (i < 0 ? -offset : offset));
      rule.weights[node] = half * Rule::weights()[std::abs(i)];
    }
  }
  return rule;
}

// The nodes are the eigenvalues of the recurrence of the orthogonal polynomials (Golub-Welsch).
Quadrature Quadrature::Condensed(Eigen::Index count) const {
  constexpr double kLeastSpread = 1e-6;  // Below it, there are no more distinct nodes to follow.
  Eigen::VectorXd diagonal(count);
  Eigen::VectorXd beside(count);
  Eigen::ArrayXd previous = 0 * nodes;
  Eigen::ArrayXd polynomial = previous + 1;
  Eigen::Index size = 0;
  for (double norm = 0; size < count;) {
    diagonal[size] = (weights * nodes * polynomial.square()).sum();
    const Eigen::ArrayXd next = (nodes - diagonal[size]) * polynomial - norm * previous;
    norm = beside[size++] = std::sqrt((weights * next.square()).sum());
    if (norm < kLeastSpread) break;
    previous = std::exchange(polynomial, next / norm);
  }
  const Modes modes = ModesOfTridiagonal(diagonal.head(size), beside.head(size - 1));
  return {modes.values, modes.vectors.row(0).transpose().array().square()};
}

}  // namespace unblink
