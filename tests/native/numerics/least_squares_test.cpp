#include "numerics/least_squares.h"

#include <gtest/gtest.h>

namespace unblink {
namespace {

using Eigen::Vector2d;
using Eigen::VectorXd;

VectorXd Rosenbrock(const VectorXd& at) {
  return Vector2d(10 * (at[1] - at[0] * at[0]), 1 - at[0]);
}

TEST(MinimizeSquares, FindsTheFloorOfACurvedValley) {
  const Minimum fit =
      MinimizeSquares(Rosenbrock, Vector2d(-1.2, 1), {Vector2d(-5, -5), Vector2d(5, 5)});
  EXPECT_TRUE(fit.parameters.isApprox(Vector2d(1, 1), 1e-4)) << fit.parameters;
}

TEST(MinimizeSquares, EndsOnABoundThatIsInTheWay) {
  const Minimum fit =
      MinimizeSquares(Rosenbrock, Vector2d(-1.2, 1), {Vector2d(-5, -5), Vector2d(0.5, 5)});
  EXPECT_TRUE(fit.parameters.isApprox(Vector2d(0.5, 0.25), 1e-4)) << fit.parameters;
}

TEST(MinimizeSquares, SaysWhetherItConverged) {
  const Bounds wide{Eigen::VectorXd::Constant(1, -1e4), Eigen::VectorXd::Constant(1, 1e4)};
  const auto towards = [&](double target) {
    const auto residual = [=](const Eigen::VectorXd& at) -> Eigen::VectorXd {
      return at.array() - target;
    };
    return MinimizeSquares(residual, Eigen::VectorXd::Zero(1), wide);
  };
  EXPECT_TRUE(towards(10).converged);
  EXPECT_FALSE(towards(1000).converged);  // It is further than all its steps reach.
}

TEST(InvertInformation, GivesAFixedParameterNoVariance) {
  const Eigen::Matrix2d information{{4, 3}, {3, 9}};
  const Eigen::MatrixXd covariance =
      InvertInformation(information, {Vector2d(-1e6, 1), Vector2d(1e6, 1)});
  EXPECT_TRUE(covariance.isApprox(Eigen::Matrix2d{{0.25, 0}, {0, 0}}, 1e-9)) << covariance;
}

}  // namespace
}  // namespace unblink
