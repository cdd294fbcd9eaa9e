#include "geometry/region.h"

#include <cmath>
#include <numbers>

#include <gtest/gtest.h>

#include "geometry/polygon_algebra.h"
#include "geometry/set_covariance.h"

namespace unblink {
namespace {

// A flower of 300 edges with a square hole.
Region Flower() {
  Ring petals;
  for (int i = 0; i < 300; ++i) {
    const double angle = 2 * std::numbers::pi * i / 300;
    const double radius = 2000 + 600 * std::sin(5 * angle);
    petals.push_back({radius * std::cos(angle), radius * std::sin(angle)});
  }
  return Union({{petals, {{0, 0}, {500, 0}, {500, 500}, {0, 500}}}});
}

TEST(Region, CirclesAndBordersMatchBruteForce) {
  constexpr int kSamples = 20'000;
  const Region region = Flower();
  for (const Point centre : {Point{-100, 250}, {500, 500}, {2100, 500}, {1300, -300}}) {
    double border = 1e4;
    for (const auto& [from, to] : region.edges()) {
      for (int i = 0; i < 1000; ++i) {
        const Point place{std::lerp(from.x, to.x, i / 1000.0), std::lerp(from.y, to.y, i / 1000.0)};
        border = std::min(border, std::sqrt(SquaredDistance(place, centre)));
      }
    }
    EXPECT_NEAR(region.BorderDistance(centre, 1e4), border, 1e-3);
    for (const double radius : {0.99 * border + 0.1, 300.0, 900.0}) {
      double inside = 0;
      for (int i = 0; i < kSamples; ++i) {
        const double angle = 2 * std::numbers::pi * (i + 0.5) / kSamples;
        inside += static_cast<double>(region.Contains(
            {centre.x + radius * std::cos(angle), centre.y + radius * std::sin(angle)}));
      }
      EXPECT_NEAR(region.ShareOfCircle(centre, radius), inside / kSamples, 3e-4);
    }
  }
}

TEST(SetCovariance, CellsAndHolesMatchTheOverlapOfTheirSquares) {
  constexpr double kSide = 100;
  Shape squares;
  std::vector<Rectangle> boxes;
  for (int column = 0; column < 9; ++column) {
    for (int row = 0; row < 9; ++row) {
      if ((column * column + 3 * row) % 7 == 2 || column == 6) continue;
      boxes.push_back({column * kSide, row * kSide, (column + 1) * kSide, (row + 1) * kSide});
      squares.push_back(Region(boxes.back()).rings().front());
    }
  }
  const Region region = Union({squares});
  const SetCovariance covariance(region);
  for (int i = 0; i < 60; ++i) {
    const auto [dx, dy] = Point{9 * i * std::cos(i), 9 * i * std::sin(i)};
    double shared = 0;
    for (const Rectangle& a : boxes) {
      for (const Rectangle& b : boxes) shared += SharedArea(a, b.x0 + dx - a.x0, b.y0 + dy - a.y0);
    }
    EXPECT_NEAR(covariance.At(dx, dy), shared, 1e-6);
  }
}

TEST(SetCovariance, ItsTableIsCloseToTheExactOverlap) {
  const Region region = Flower();
  const SetCovariance exact(region);
  EXPECT_NEAR(exact.At(0, 0) / region.area(), 1, 1e-12);
  Runner runner;
  for (const auto& [entries, tolerance] : {std::pair(50'000, 1e-5), {2000, 3e-4}}) {
    SetCovariance table(region);
    table.Tabulate(500, entries, runner);
    for (int i = 0; i < 500; ++i) {
      const Point shift{i * std::cos(i), i * std::sin(i)};
      ASSERT_NEAR(table.At(shift.x, shift.y) / exact.At(shift.x, shift.y), 1, tolerance);
    }
  }
}

}  // namespace
}  // namespace unblink
