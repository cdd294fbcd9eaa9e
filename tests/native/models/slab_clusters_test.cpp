#include "models/slab_clusters.h"

#include <cmath>
#include <numbers>
#include <vector>

#include <gtest/gtest.h>

#include "base/draws.h"
#include "models/kinds/one_shape.h"

namespace unblink {
namespace {

TEST(Slab, OverlapIsThatOfItsDensity) {
  constexpr double kSpread = 150;
  Random random(1);
  std::vector<double> depths(100'000);
  for (double& z : depths) z = kSpread * DrawNormal(random);
  const Slab slab(-800, 800, depths, 5);
  EXPECT_NEAR(slab.EffectiveThickness(), 2 * kSpread / std::numbers::inv_sqrtpi, 5);
  EXPECT_NEAR(slab.Overlap(2 * kSpread) / slab.Overlap(0), std::exp(-1), 0.01);
  EXPECT_NEAR(slab.Quantile(0.8413), kSpread, 3);
  EXPECT_NEAR(slab.ShareUncut(200), 1, 0.001);
  EXPECT_DOUBLE_EQ(Slab(0, 400).Overlap(-100), 0.75);
  EXPECT_DOUBLE_EQ(Slab(0, 400).ShareUncut(100), 0.75);
}

TEST(Ball, PairsAreThoseOfDraws) {
  constexpr int kPairs = 40'000;
  const ClusterShape ball{ClusterShape::Kind::kBall, 100};
  const Eigen::ArrayXd radii = Eigen::ArrayXd::LinSpaced(7, 0, 210);
  Random random(2);
  for (const double error : {0.0, 4.0, 30.0}) {
    const auto seen = [&] {
      const Point place = ball.DrawAround({}, random);
      return ClusterShape{.size = error}.DrawAround(place, random);
    };
    Eigen::ArrayXd within = 0 * radii;
    for (int pair = 0; pair < kPairs; ++pair) {
      const Point first = seen();
      within += (radii.square() >= SquaredDistance(first, seen())).cast<double>() / kPairs;
    }
    EXPECT_LT((ball.PairsWithin(radii, error) - within).abs().maxCoeff(), 0.008) << error;
  }
}

TEST(DrawInSlab, FillsASlabEvenlyUpToItsFaces) {
  const Region region(Rectangle{0, 0, 10'000, 10'000});
  const PointModel model{.shape = {ClusterShape::Kind::kBall, 50},
                         .cluster_density = 5e-5,
                         .molecules_per_cluster = 3,
                         .clustered_share = 0.75,
                         .kind = &Balls(),
                         .share_seen = 0.5,
                         .size_z = 200};
  Random random(3);
  Runner runner;
  const PointsInSlab drawn = DrawInSlab(model, region, Slab(0, 400), {}, random, runner);
  Eigen::Array4d counts = Eigen::Array4d::Zero();
  for (const double z : drawn.depths) counts[static_cast<int>(z / 100)] += 1;
  EXPECT_LT((counts / 10'000 - 1).abs().maxCoeff(), 0.05);
}

}  // namespace
}  // namespace unblink
