#include <algorithm>
#include <cmath>
#include <vector>

#include <gtest/gtest.h>

#include "data/lag_bins.h"
#include "geometry/neighbor_search.h"
#include "support/seeded.h"

namespace unblink {
namespace {

// Whole numbers give ties, coincident points and distances of exactly the radius. Far points leave
// strips empty, and crowd the others into one slot.
std::vector<std::vector<Point>> AwkwardPatterns() {
  Random random = Seeded({1});
  std::vector<Point> points(400);
  for (Point& p : points) p = {std::floor(60 * Uniform(random)), std::floor(60 * Uniform(random))};
  std::vector<std::vector<Point>> patterns = {{}, {{3, 4}}, {{1, 0}, {1, 5}, {1, 5}}, points};
  for (const Point& far : {Point{2000, 300}, Point{1e9, -1e9}}) {
    points.push_back(far);
    patterns.push_back(points);
  }
  return patterns;
}

void ExpectWhatBruteForceFinds(const std::vector<Point>& points, double radius) {
  const NeighborSearch search(points, 5);
  std::vector<std::vector<std::uint32_t>> paired(points.size());
  for (std::uint32_t place = 0; place < points.size(); ++place) {
    paired[place].push_back(place);
    search.ForEachPairFrom(place, radius, [&](std::uint32_t i, std::uint32_t j, Point, double) {
      paired[i].push_back(j);
      paired[j].push_back(i);
    });
  }
  for (std::uint32_t own = 0; own < points.size(); ++own) {
    std::vector<std::uint32_t> expected;
    std::optional<double> nearest;
    for (std::uint32_t i = 0; i < points.size(); ++i) {
      const double squared = SquaredDistance(points[i], points[own]);
      if (squared > radius * radius) continue;
      expected.push_back(i);
      if (i != own) nearest = std::min(nearest.value_or(radius), std::sqrt(squared));
    }
    std::vector<std::uint32_t> found;
    search.ForEachWithin(points[own], radius, [&](std::uint32_t i, double) { found.push_back(i); });
    std::vector<std::uint32_t> odd;
    search.ForEachBatchWithin(
        points[own], radius,
        [&](std::size_t place, double) { return search.indices()[place] % 2 == 1; },
        [&](std::span<std::uint32_t> places, std::span<double> /*squares*/) {
          for (const std::uint32_t place : places) odd.push_back(search.indices()[place]);
        });
    std::ranges::sort(odd);
    std::ranges::sort(found);
    std::ranges::sort(paired[own]);
    ASSERT_EQ(found, expected);
    ASSERT_EQ(paired[own], expected);
    std::erase_if(expected, [](std::uint32_t i) { return i % 2 == 0; });
    ASSERT_EQ(odd, expected);
    ASSERT_EQ(search.NearestDistance(points[own], radius, own), nearest);
  }
  EXPECT_FALSE(search.NearestDistance({-100, -100}, radius));
}

TEST(NeighborSearch, FindsWhatBruteForceFinds) {
  for (const std::vector<Point>& points : AwkwardPatterns()) {
    for (const double radius : {0.0, 5.0, 23.5, 70.0}) ExpectWhatBruteForceFinds(points, radius);
  }
}

TEST(LagBins, CountsWhatBruteForceCounts) {
  Random random = Seeded({2});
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
