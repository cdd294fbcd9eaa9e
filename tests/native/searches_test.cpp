#include <algorithm>
#include <cmath>
#include <vector>

#include <gtest/gtest.h>

#include "base/random.h"
#include "blinking/lag_bins.h"
#include "geometry/neighbor_search.h"

namespace unblink {
namespace {

TEST(NeighborSearch, FindsWhatBruteForceFinds) {
  Random random = RandomStream({1});
  // Whole numbers give ties, coincident points and distances of exactly the radius.
  std::vector<Point> points(500);
  for (Point& p : points) p = {std::floor(60 * Uniform(random)), std::floor(60 * Uniform(random))};
  points.push_back({1e9, -1e9});
  const NeighborSearch search(points, 5);
  for (const double radius : {0.0, 5.0, 23.5}) {
    for (const Point& centre : points) {
      std::vector<std::uint32_t> found;
      search.ForEachWithin(centre, radius, [&](std::uint32_t i, double) { found.push_back(i); });
      std::ranges::sort(found);
      std::vector<std::uint32_t> expected;
      for (std::uint32_t i = 0; i < points.size(); ++i) {
        if (SquaredDistance(points[i], centre) <= radius * radius) expected.push_back(i);
      }
      ASSERT_EQ(found, expected);
    }
  }
}

TEST(LagBins, CountsWhatBruteForceCounts) {
  Random random = RandomStream({2});
  std::vector<Frame> frames(400);
  for (Frame& frame : frames) frame = static_cast<Frame>(std::pow(400'000, Uniform(random)));
  std::ranges::sort(frames);
  const LagBins bins(300'000, 1.3);
  Eigen::ArrayXd expected = Eigen::ArrayXd::Zero(bins.size());
  for (const Frame early : frames) {
    for (const Frame late : frames) {
      const Frame lag = late - early;
      if (lag < 1 || lag > 300'000) continue;
      const Eigen::Index bin = bins.Of(lag);
      ASSERT_TRUE(bins.first(bin) <= lag && lag < bins.first(bin + 1));
      expected[bin] += 1;
    }
  }
  EXPECT_TRUE((bins.CountPairs(frames) == expected).all());
}

}  // namespace
}  // namespace unblink
