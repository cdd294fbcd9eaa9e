#include "numerics/quadrature.h"

#include <cstdlib>

#include <boost/math/quadrature/gauss.hpp>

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

}  // namespace unblink
