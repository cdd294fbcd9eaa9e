#include "numerics/linear_algebra.h"

#include <cmath>
#include <numbers>

#include <gtest/gtest.h>

namespace unblink {
namespace {

using Eigen::MatrixXd;

// Its eigenvalues are 2 - 2 cos(k pi / (size + 1)), and its determinant is size + 1.
MatrixXd SecondDifferences(Eigen::Index size) {
  MatrixXd matrix = 2 * MatrixXd::Identity(size, size);
  matrix.diagonal(1).setConstant(-1);
  matrix.diagonal(-1).setConstant(-1);
  return matrix;
}

TEST(LinearAlgebra, MultipliesInTheNamedOrder) {
  const MatrixXd a{{1, 2}, {3, 4}};
  const MatrixXd b{{0, 1}, {5, 0}};
  EXPECT_EQ(Times(a, b), (MatrixXd{{10, 1}, {20, 3}}));
  EXPECT_EQ(TransposedTimes(a, b), (MatrixXd{{15, 1}, {20, 2}}));
  EXPECT_EQ(TimesTransposed(a, b), (MatrixXd{{2, 5}, {4, 15}}));
  EXPECT_EQ(Sandwich(a, b), (MatrixXd{{12, 34}, {26, 72}}));
}

TEST(LinearAlgebra, SolvesWithPivotsThatGiveTheDeterminant) {
  const auto [solution, pivots] = SolveSymmetric(SecondDifferences(3), MatrixXd::Ones(3, 1));
  EXPECT_TRUE(solution.isApprox(MatrixXd{{1.5}, {2}, {1.5}})) << solution;
  EXPECT_NEAR(pivots.prod(), 4, 1e-12);
  EXPECT_TRUE(InverseOfSymmetric(SecondDifferences(2)).isApprox(MatrixXd{{2, 1}, {1, 2}} / 3));
}

TEST(LinearAlgebra, WhitensByTheCholeskyRoot) {
  const CholeskyRoot root(MatrixXd{{4, 2}, {2, 10}});
  ASSERT_TRUE(root.is_positive_definite);
  EXPECT_EQ(root.lower, (MatrixXd{{2, 0}, {1, 3}}));
  EXPECT_TRUE(root.Whiten(MatrixXd{{2}, {7}}).isApprox(MatrixXd{{1}, {2}}));
  EXPECT_FALSE(CholeskyRoot(MatrixXd{{1, 2}, {2, 1}}).is_positive_definite);
}

TEST(LinearAlgebra, FindsTheModesOfAStringInRisingOrder) {
  constexpr Eigen::Index kSize = 5;
  const MatrixXd matrix = SecondDifferences(kSize);
  for (const Modes& modes :
       {ModesOfSymmetric(matrix), ModesOfTridiagonal(matrix.diagonal(), matrix.diagonal(1))}) {
    for (Eigen::Index k = 0; k < kSize; ++k) {
      const double angle = static_cast<double>(k + 1) * std::numbers::pi / (kSize + 1);
      EXPECT_NEAR(modes.values[k], 2 - 2 * std::cos(angle), 1e-12);
      EXPECT_NEAR(std::abs(modes.vectors(0, k)), std::sin(angle) / std::sqrt(3), 1e-12);
    }
  }
}

}  // namespace
}  // namespace unblink
