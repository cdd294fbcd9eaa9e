#include "data/localizations.h"

#include <algorithm>
#include <vector>

#include <gtest/gtest.h>

#include "data/part_of_field.h"
#include "support/seeded.h"

namespace unblink {
namespace {

TEST(MedianUncertainty, IsExactEvenIfItsSampleMisleads) {
  Random random = Seeded({1});
  for (const std::size_t count : {1, 2, 7, 3999, 11'000}) {
    // With a period of 3, the rows that are sampled of 11,000 are all too large.
    for (const double every_third : {0, 100}) {
      std::vector<Localization> rows(count);
      std::vector<double> sorted;
      for (Localization& row : rows) {
        row.uncertainty = 1 + Uniform(random) + (sorted.size() % 3 == 0 ? every_third : 0);
        sorted.push_back(row.uncertainty);
      }
      std::ranges::sort(sorted);
      EXPECT_EQ(MedianUncertainty(rows), sorted[(count - 1) / 2]) << count;
    }
  }
}

TEST(SortFrames, SortsFewAndManyToAFrame) {
  Random random = Seeded({2});
  for (const std::uint64_t range : {1, 50, 1'000'000}) {
    std::vector<Frame> frames(500);
    for (Frame& frame : frames) frame = static_cast<Frame>(7 + random() % range);
    std::vector<Frame> sorted = frames;
    std::ranges::sort(sorted);
    SortFrames(frames);
    EXPECT_EQ(frames, sorted);
  }
}

TEST(PartOfField, IsNotMadeUpOfOneAggregateAndKeepsEachDepth) {
  constexpr double kSide = 20'000;
  constexpr std::uint32_t kRows = 80'000;
  Random random = Seeded({4});
  Recording whole{{}, {0, 0, kSide, kSide}, kSide * kSide, 1, kRows, 10};
  for (std::uint32_t row = 0; row < kRows; ++row) {
    // The first fifth lie on one spot, and so does the centre of the first square.
    const double side = row < kRows / 5 ? 50 : kSide;
    const Point place{side * Uniform(random), side * Uniform(random)};
    whole.localizations.push_back({place, 10, static_cast<Frame>(row + 1), row});
    whole.depths.push_back({place.x, 1});
  }
  const Recording part = PartOfField(whole, 4000);
  EXPECT_NEAR(std::ranges::count_if(part.localizations,
                                    [](const Point& p) { return p.x < 50 && p.y < 50; }),
              1000, 150);
  for (const Localization& l : part.localizations) ASSERT_EQ(part.DepthOf(l).z, l.x);
}

TEST(PartOfField, FindsACellInTheCornerOfItsFieldAndKeepsItsFrames) {
  constexpr double kCell = 20'000;
  constexpr Frame kFrames = 50'000;
  Random random = Seeded({3});
  Recording whole{{}, {0, 0, 5 * kCell, 5 * kCell}, 25 * kCell * kCell, 1, kFrames, 10};
  for (Frame frame = 1; frame <= kFrames; ++frame)
    whole.localizations.push_back({{kCell * Uniform(random), kCell * Uniform(random)}, 10, frame});
  const Recording part = PartOfField(whole, 2000);
  // Squares that overlap hold fewer.
  EXPECT_GT(part.count(), 1400);
  EXPECT_LT(part.count(), 2200);
  EXPECT_NEAR(part.count() / part.area * kCell * kCell, kFrames, 0.3 * kFrames);
  EXPECT_EQ(part.frames(), kFrames);
  EXPECT_TRUE(std::ranges::is_sorted(part.localizations, {}, &Localization::frame));
}

}  // namespace
}  // namespace unblink
