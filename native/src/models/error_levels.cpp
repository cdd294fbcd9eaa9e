#include "models/error_levels.h"

#include <vector>

#include <boost/math/distributions/lognormal.hpp>

namespace unblink {
namespace {

using Eigen::ArrayXd;

// Judgements: each level costs one more evaluation of a model. So many follow any table's errors to
// about 1%, and one that mixes precise molecules with imprecise ones exactly.
constexpr Eigen::Index kPointLevels = 6;
constexpr Eigen::Index kPairLevels = 3;
// In mean squared errors. What matters is the log of a variance with that of a cluster added, which
// also keeps one failed fit from deciding the levels.
constexpr double kClusterVariance = 0.5;

Quadrature LevelsOfSquares(const ArrayXd& squares, const ArrayXd& shares, Eigen::Index count) {
  Quadrature levels = Quadrature{(squares + kClusterVariance).log(), shares}.Condensed(count);
  levels.nodes = (levels.nodes.exp() - kClusterVariance).max(0.0).sqrt();
  return levels;
}

}  // namespace

ErrorLevels ErrorLevels::Of(std::span<const double> errors) {
  ArrayXd squares = Eigen::Map<const ArrayXd>(errors.data(), std::ssize(errors)).square();
  if (squares.sum() == 0) squares = ArrayXd::Ones(1);
  const Quadrature points = LevelsOfSquares(
      squares / squares.mean(),
      ArrayXd::Constant(squares.size(), 1 / static_cast<double>(squares.size())), kPointLevels);
  const Eigen::ArrayXXd halves = (points.nodes.square() / 2).replicate(1, points.nodes.size());
  const Eigen::MatrixXd shares = points.weights.matrix() * points.weights.matrix().transpose();
  return {points, LevelsOfSquares((halves + halves.transpose()).reshaped(), shares.reshaped(),
                                  kPairLevels)};
}

const ErrorLevels& ErrorLevels::Usual() {
  // The standard deviation of the log. It is 0.3 for the stated errors of real PS-CFP2 and Alexa
  // 647, and the true ones vary a little more.
  constexpr double kLogSpread = 0.35;
  constexpr int kQuantiles = 200;
  static const ErrorLevels usual = [] {
    std::vector<double> errors(kQuantiles);
    for (int i = 0; i < kQuantiles; ++i)
      errors[i] = quantile(boost::math::lognormal(0, kLogSpread), (i + 0.5) / kQuantiles);
    return Of(errors);
  }();
  return usual;
}

}  // namespace unblink
