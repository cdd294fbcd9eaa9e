#include <cstddef>
#include <optional>

#include <gtest/gtest.h>

#include "fitting/improvement_test.h"

namespace unblink {
namespace {

double PValue(double observed, const SimulatedGain& simulate, TestFor purpose = TestFor::kPValue) {
  Runner runner;
  return RankGain(observed, simulate, purpose, runner).value_or(ImprovementTest{-1}).p_value;
}

std::optional<double> Counting(std::size_t i) { return static_cast<double>(i); }

TEST(RankGain, APValueIsARankAmongTheSimulationsThatWereRun) {
  EXPECT_DOUBLE_EQ(PValue(1e6, Counting), 1.0 / 100);
  EXPECT_DOUBLE_EQ(PValue(1e6, Counting, TestFor::kDecision), 1.0 / 20);
  EXPECT_DOUBLE_EQ(PValue(90, Counting), 10.0 / 100);
  EXPECT_DOUBLE_EQ(PValue(4, Counting), 16.0 / 20);
}

TEST(RankGain, AGainFarBeyondTheFirstSimulationsIsNoPValueOfOnePercent) {
  const auto late_outlier = [](std::size_t i) { return std::optional(i == 50 ? 1e7 : 1.0); };
  EXPECT_DOUBLE_EQ(PValue(1e6, late_outlier), 2.0 / 100);
}

TEST(RankGain, AFitThatFailsIsReplacedAndIsNoEvidence) {
  const auto every_third_fails = [](std::size_t i) {
    return i % 3 == 0 ? std::nullopt : Counting(i);
  };
  // The 99 that succeed end at 148, and 33 of them are from 100 on.
  EXPECT_DOUBLE_EQ(PValue(100, every_third_fails), 34.0 / 100);
  const auto most_fail = [](std::size_t i) { return i % 3 == 0 ? Counting(0) : std::nullopt; };
  EXPECT_EQ(PValue(100, most_fail), -1);
}

}  // namespace

}  // namespace unblink
