#include "summary/envelope.h"

#include <cmath>
#include <limits>

#include <gtest/gtest.h>

#include "support/seeded.h"

namespace unblink {
namespace {

using Eigen::ArrayXXd;

// Sorted ranks, by hand: (1 1 2), (1 2 2), (2 3 3), (1 2 3) and (1 1 2).
TEST(GlobalEnvelope, OrdersCurvesAsDefined) {
  ArrayXXd curves{{1, 2, 3, 4, 5}, {5, 4, 2, 3, 1}, {2, 5, 3, 1, 4}};
  EXPECT_EQ(GlobalEnvelope(curves, CurveOrder::kExtremeRankLength).p_value, 0.4);
  EXPECT_EQ(GlobalEnvelope(curves, CurveOrder::kRank).p_value, 0.8);
  curves.col(0).swap(curves.col(1));
  EXPECT_EQ(GlobalEnvelope(curves, CurveOrder::kExtremeRankLength).p_value, 0.6);
}

// Among curves of one kind, any could be the data. So at most 5% may be rejected, and just those
// leave the envelope.
TEST(GlobalEnvelope, HasItsLevelAndAgreesWithItsBand) {
  constexpr int kCurves = 200;
  Random random = Seeded({4});
  ArrayXXd curves = ArrayXXd::Zero(6, kCurves);
  for (int row = 1; row < 5; ++row) {
    for (int i = 0; i < kCurves; ++i) curves(row, i) = curves(row - 1, i) + Uniform(random);
  }
  curves(5, 7) = std::numeric_limits<double>::quiet_NaN();
  for (const CurveOrder order : {CurveOrder::kExtremeRankLength, CurveOrder::kRank}) {
    int rejected = 0;
    for (int i = 0; i < kCurves; ++i) {
      curves.col(0).swap(curves.col(i));
      const Envelope envelope = GlobalEnvelope(curves, order);
      const bool leaves = (curves.col(0) < envelope.low || curves.col(0) > envelope.high).any();
      EXPECT_EQ(leaves, envelope.p_value <= 0.05);
      EXPECT_TRUE(std::isnan(envelope.low[5]));
      rejected += static_cast<int>(leaves);
      curves.col(0).swap(curves.col(i));
    }
    EXPECT_LE(rejected, 10);
    EXPECT_GE(rejected, order == CurveOrder::kRank ? 4 : 9);
  }
}

}  // namespace
}  // namespace unblink
