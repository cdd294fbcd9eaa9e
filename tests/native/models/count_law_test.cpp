#include "models/count_law.h"

#include <cmath>

#include <gtest/gtest.h>

#include "support/seeded.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;

const ArrayXd& Chances() {
  static const ArrayXd chances = ArrayXd::LinSpaced(11, 0, 1);
  return chances;
}

double Gap(const Eigen::ArrayXXd& found, const ArrayXd& expected) {
  return (found.col(0) - expected).abs().maxCoeff();
}

TEST(CountLaw, HoldsFixedCounts) {
  const CountLaw law(3, 0);
  EXPECT_LT(Gap(law.AnyChild(Chances()), 1 - (1 - Chances()).cube()), 1e-6);
  EXPECT_LT(Gap(law.AnySibling(Chances()), 1 - (1 - Chances()).square()), 1e-6);
}

TEST(CountLaw, HoldsTruncatedPoissonCounts) {
  const double mean = 2 / -std::expm1(-2.0);
  const CountLaw law(mean, std::sqrt(3 / mean - 1));
  EXPECT_LT(Gap(law.AnyChild(Chances()), (-2 * Chances()).expm1() / std::expm1(-2.0)), 1e-6);
  EXPECT_NEAR(law.Overdispersion(), 0, 1e-6);
}

TEST(CountLaw, HoldsGeometricCounts) {
  const CountLaw law(10, std::sqrt(0.9));
  EXPECT_LT(Gap(law.AnyChild(Chances()), 10 * Chances() / (1 + 9 * Chances())), 1e-6);
  EXPECT_NEAR(law.Overdispersion(), 0.5, 1e-6);
}

TEST(CountLaw, DrawsHaveTheMeanAndTheVariation) {
  for (const double variation : {0.0, 0.15, 0.35, 0.5, 1.0, 1.6}) {
    const CountLaw law(6, variation);
    Random random = Seeded({1});
    const ArrayXd counts =
        ArrayXd::NullaryExpr(100'000, [&] { return static_cast<double>(law.Draw(random)); });
    EXPECT_GE(counts.minCoeff(), 1);
    EXPECT_NEAR(counts.mean(), 6, 0.1) << variation;
    EXPECT_NEAR(std::sqrt((counts / 6 - 1).square().mean()), variation, 0.06) << variation;
  }
}

}  // namespace
}  // namespace unblink
