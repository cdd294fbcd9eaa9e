#include "geometry/polygon_algebra.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include <gtest/gtest.h>

#include "base/random.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

bool IsCircledOddly(const Shape& shape, const Point& place) {
  bool is_odd = false;
  for (const Ring& ring : shape) {
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Point& a = ring[i];
      const Point& b = ring[(i + 1) % ring.size()];
      if ((a.x < place.x) != (b.x < place.x) &&
          std::lerp(a.y, b.y, (place.x - a.x) / (b.x - a.x)) < place.y)
        is_odd = !is_odd;
    }
  }
  return is_odd;
}

// With few levels, most corners and many edges coincide. `jitter` makes them only nearly do so.
Ring Scribble(int corners, int levels, double jitter, Random& random) {
  Ring ring(corners);
  for (Point& corner : ring) {
    for (double Point::* const axis : {&Point::x, &Point::y}) {
      corner.*axis = 1000 * std::floor(levels * Uniform(random)) / levels;
      corner.*axis += jitter * Uniform(random);
    }
  }
  return ring;
}

Ring Circle(const Point& centre, double radius, int corners) {
  Ring ring;
  for (int i = 0; i < corners; ++i) {
    const double angle = 2 * std::numbers::pi * i / corners;
    ring.push_back({centre.x + radius * std::cos(angle), centre.y + radius * std::sin(angle)});
  }
  return ring;
}

// The area must agree too, which it does only if every outline runs the right way round.
template <class IsInside>
void ExpectSamePlaces(const Region& region, const IsInside& is_inside, Random& random) {
  constexpr int kSamples = 2000;
  double share = 0;
  for (int i = 0; i < kSamples; ++i) {
    Point place{1000 * Uniform(random)};
    place.y = 1000 * Uniform(random);
    ASSERT_EQ(region.Contains(place), is_inside(place));
    share += is_inside(place) ? 1.0 / kSamples : 0;
  }
  EXPECT_NEAR(region.area() / 1e6, share, 0.05);
}

TEST(Union, ScribblesAreFilledByTheEvenOddRule) {
  Random random = RandomStream(0, Stream::kSiteDraw);
  for (int trial = 0; trial < 240; ++trial) {
    const int levels = 3 + trial % 4 * (trial % 5) * 3;
    const double jitter = trial % 3 * 2e-6;
    std::vector<Shape> shapes(1 + trial % 7 / 2, Shape(2));
    for (Shape& shape : shapes) {
      for (Ring& ring : shape) ring = Scribble(12, levels, jitter, random);
    }
    const auto is_in_any = [&](const Point& place) {
      return std::ranges::any_of(shapes, [&](const Shape& s) { return IsCircledOddly(s, place); });
    };
    const Region region = Union(shapes);
    ExpectSamePlaces(region, is_in_any, random);
    const Rectangle window{-50, 100.3, 2000.0 / 3, 900};
    ExpectSamePlaces(
        Intersection(region, window).value_or(region),
        [&](const Point& p) { return window.Contains(p.x, p.y) && is_in_any(p); }, random);
  }
}

TEST(Union, ManyFreehandOutlinesKeepTheirOrderAndArea) {
  constexpr int kCells = 700;
  constexpr int kCorners = 200;
  std::vector<Shape> shapes;
  shapes.reserve(kCells);
  for (int i = 0; i < kCells; ++i)
    shapes.push_back(
        {Circle({2500.0 * (i * 11 % 26), 2500 * std::floor(i / 26.0)}, 1000, kCorners)});
  const Region region = Union(shapes);
  ASSERT_EQ(region.rings().size(), kCells);
  for (int i = 0; i < kCells; ++i)
    EXPECT_LT(SquaredDistance(region.rings()[i].front(), shapes[i].front().front()), 1e-6);
  EXPECT_NEAR(region.area() / (kCells * kCorners / 2.0 * 1e6),
              std::sin(2 * std::numbers::pi / kCorners), 1e-9);
}

TEST(Union, OneCellDrawnHundredsOfTimesIsJoined) {
  constexpr int kCopies = 500;
  std::vector<Shape> shapes;
  shapes.reserve(kCopies);
  for (const Point& centre : Circle({0, 0}, 100, kCopies))
    shapes.push_back({Circle(centre, 900, 60)});
  EXPECT_NEAR(Union(shapes).area() / (std::numbers::pi * 1e6), 1, 2e-3);
}

TEST(Union, PointsInNoOrderAreRefused) {
  Random random = RandomStream(0, Stream::kSiteDraw);
  EXPECT_THROW(Union({{Scribble(20'000, 1000, 0, random)}}), DataError);
}

}  // namespace
}  // namespace unblink
