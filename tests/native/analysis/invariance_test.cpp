// Seeded properties of whole analyses: row order, shift and unit make no difference.
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <random>
#include <string>
#include <vector>

#include <gtest/gtest.h>

#include "base/draws.h"
#include "support/seeded.h"
#include "unblink/unblink.h"

namespace unblink {
namespace {

class Invariance : public testing::TestWithParam<int> {
 protected:
  // Lengths are multiples of 1/64 nm, so that shifting and scaling them rounds nothing.
  static Table Original() {
    const Result simulation = Simulate({.molecules = 150,
                                        .window = Rectangle{0, 0, 2500, 2500},
                                        .molecules_per_cluster = 10,
                                        .noise_fraction = 0.1,
                                        .seed = GetParam()});
    return Changed(simulation.table("table"), "[nm]",
                   [](const std::string&, double length) { return std::round(length * 64) / 64; });
  }

  template <class Change>
  static Table Changed(const Table& table, const std::string& unit, const Change& change) {
    std::vector<Column> columns = table.columns();
    for (Column& column : columns) {
      if (!column.name.ends_with("[nm]")) continue;
      for (double& value : std::get<Column::Numbers>(column.values))
        value = change(column.name, value);
      column.name = column.name.substr(0, column.name.size() - 4) + unit;
    }
    return Table(columns);
  }

  static Result Analysed(const Table& table, std::optional<double> pixel_size = {}) {
    AnalyzeOptions options;
    options.pixel_size = pixel_size;
    options.bootstrap = 0;
    options.simulations = 19;
    return Analyze(table, options);
  }

  static void ExpectAlike(const Result& result, const Result& expected, double tolerance) {
    EXPECT_EQ(result.table("molecules").numbers("detections"),
              expected.table("molecules").numbers("detections"));
    ASSERT_EQ(result.estimates.size(), expected.estimates.size());
    for (const Estimate& estimate : expected.estimates) {
      const double value = estimate.value.value_or(0);
      EXPECT_NEAR(result.estimate(estimate.name).value.value_or(0), value,
                  tolerance * std::abs(value))
          << estimate.name;
    }
  }
};

TEST_P(Invariance, OfRowOrderShiftAndUnit) {
  const Table table = Original();
  const Result expected = Analysed(table);
  ASSERT_GT(expected.table("molecules").rows(), 100);
  std::mt19937 random(GetParam());

  std::vector<Column> shuffled = table.columns();
  for (Column& column : shuffled)
    std::ranges::shuffle(std::get<Column::Numbers>(column.values), std::mt19937(random));
  ExpectAlike(Analysed(Table(shuffled)), expected, 0);

  const double right = 1 + static_cast<double>(random() % 1'000'000);
  const double up = 1 + static_cast<double>(random() % 10'000);
  const auto shift = [&](const std::string& name, double length) {
    return length + (name.starts_with('x') ? right : 0) - (name.starts_with('y') ? up : 0);
  };
  ExpectAlike(Analysed(Changed(table, "[nm]", shift)), expected, 1e-5);

  const auto in_units_of = [](double size) {
    return [size](const std::string&, double length) { return length / size; };
  };
  ExpectAlike(Analysed(Changed(table, "[px]", in_units_of(128)), 128), expected, 0);
  ExpectAlike(Analysed(Changed(table, "(um)", in_units_of(1000))), expected, 1e-5);
}

// Twenty spots that are lit in half of 40 frames. They drift in x and z, and jump in y.
Table DriftingSpots() {
  Random random = Seeded({1});
  std::vector<Column> columns = {
      {"frame"}, {"x [nm]"}, {"y [nm]"}, {"z [nm]"}, {"uncertainty [nm]"}};
  for (int spot = 0; spot < 20; ++spot) {
    const double x = 3000 * Uniform(random);
    const double y = 3000 * Uniform(random);
    for (int frame = 1; frame <= 40; ++frame) {
      if (Uniform(random) < 0.5) continue;
      std::array<double, 5> row = {1.0 * frame, x + 2 * frame, y + (frame > 20 ? 500 : 0),
                                   3.0 * frame, 2};
      for (std::size_t i = 0; i < row.size(); ++i) {
        const double error = i >= 1 && i <= 3 ? 2 * DrawNormal(random) : 0;
        std::get<Column::Numbers>(columns[i].values).push_back(row.at(i) + error);
      }
    }
  }
  return Table(columns);
}

TEST(DriftCorrection, DoesNotDependOnTheThreads) {
  const Result alone = Undrift(DriftingSpots(), {.threads = 1});
  const Result together = Undrift(DriftingSpots(), {.threads = 3});
  EXPECT_NEAR(alone.estimate("drift_distance").value.value_or(0), std::hypot(78, 500), 10);
  EXPECT_NEAR(alone.estimate("drift_distance_z").value.value_or(0), 117, 10);
  for (const char* axis : {"x [nm]", "y [nm]", "z [nm]"})
    EXPECT_EQ(alone.table("localizations").numbers(axis),
              together.table("localizations").numbers(axis));
}

INSTANTIATE_TEST_SUITE_P(Seeds, Invariance, testing::Range(1, 4));

}  // namespace
}  // namespace unblink
