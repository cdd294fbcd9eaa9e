#include <algorithm>
#include <cmath>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include <gtest/gtest.h>

#include "screening/crowding.h"
#include "support/seeded.h"
#include "unblink/unblink.h"

namespace unblink {
namespace {

TEST(Screening, CrowdedSquaresAreThoseThatCountingFinds) {
  Random random = Seeded({5});
  std::vector<Point> points = {{-300, 1e6}};
  std::map<std::pair<double, double>, std::size_t> expected;
  for (int i = 0; i < 5000; ++i) {
    const Point point{std::pow(Uniform(random), 3) * 2000, 1e6 + Uniform(random) * 2000};
    points.push_back(point);
    ++expected[{std::floor(point.x / 100) * 100 + 50, std::floor(point.y / 100) * 100 + 50}];
  }
  std::erase_if(expected, [](const auto& square) { return square.second < 25; });
  ASSERT_GT(expected.size(), 20);
  std::map<std::pair<double, double>, std::size_t> found;
  for (const CrowdedSquare& square : CrowdedSquares(points, 100, 25))
    found[{square.x, square.y}] = square.points;
  EXPECT_EQ(found, expected);
}

TEST(Screening, ASpotOnTheCornerOfFourSquaresIsSeenWhole) {
  std::vector<Point> points = {{0, 0}};
  for (int i = 0; i < 400; ++i) points.push_back({499.0 + 2 * (i % 2), i % 4 < 2 ? 299.0 : 301.0});
  EXPECT_EQ(OverfullSquare(points, 100, 399).value_or(CrowdedSquare()).points, 400);
  EXPECT_FALSE(OverfullSquare(points, 100, 400));
}

// All at once, which also takes every step through the sanitizers.
TEST(Screening, AnUntidyAcquisitionKeepsItsMolecules) {
  std::vector<Column> columns =
      Simulate({.last_frame = 4000, .activation = Activation::kSteady}).table("table").columns();
  const auto cell = [&](int column) -> Column::Numbers& {
    return std::get<Column::Numbers>(columns[column].values);
  };
  const auto add = [&](double frame, double x, double y, double uncertainty) {
    for (int column = 0; const double value : {0.0, frame, x, y, uncertainty})
      cell(column++).push_back(value);
  };
  const std::size_t real = cell(0).size();
  for (std::size_t row = 0; row < real; ++row) cell(2)[row] += cell(1)[row] / 20;
  Random random = Seeded({6});
  for (int frame = 1; frame <= 1000; ++frame) add(frame, 10 + 4 * Uniform(random), 10, 3);
  for (std::size_t row = 0; row < real; row += 10)
    add(cell(1)[row], cell(2)[row], cell(3)[row], 90);
  for (std::size_t row = 5; row < real; row += 10)
    add(cell(1)[row], cell(2)[row] + 9, cell(3)[row], 90);
  add(9e8, 100, 100, 10);
  add(7, 1e9, 100, 10);
  add(7, 100, 100, 1e6);

  const Result result = Correct(Table(columns));
  const Column::Numbers& labels = result.table("localizations").numbers("molecule");
  const auto added = labels.begin() + static_cast<std::ptrdiff_t>(real);
  EXPECT_EQ(std::count(added, labels.end(), -1), labels.end() - added);
  EXPECT_LT(std::count(labels.begin(), added, -1), real / 20);
  // The drift passes for a shared error, which joins a few neighbours.
  EXPECT_NEAR(result.estimate("molecules").value.value_or(0), 500, 50);
  for (const char* words : {"same frame and position", "outside the field", "frame far outside",
                            "fiducial bead", "times the median", "detected twice", "to drift"}) {
    const auto says_it = [&](const std::string& text) {
      return text.find(words) != std::string::npos;
    };
    EXPECT_TRUE(std::ranges::any_of(result.warnings, says_it)) << words;
  }
}

}  // namespace
}  // namespace unblink
