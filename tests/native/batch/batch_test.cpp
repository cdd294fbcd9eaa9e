#include <cmath>
#include <cstddef>
#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

#include <boost/random/normal_distribution.hpp>
#include <gtest/gtest.h>

#include "base/random.h"
#include "base/text.h"
#include "batch/comparing/weighted_means.h"
#include "support/temporary_folder.h"
#include "unblink/unblink.h"

namespace unblink {
namespace {

BatchOptions TwoConditions(const std::filesystem::path& folder) {
  std::ofstream sheet(folder / "sheet.csv");
  sheet << "table,condition\n";
  for (int cell = 0; cell < 6; ++cell) {
    SimulateOptions made{.molecules = 600};
    made.seed = cell;
    if (cell >= 3) made.layout = ProteinLayout::kRandom;
    WriteTable(Simulate(made).table("proteins"), folder / Text(cell, ".csv"));
    sheet << cell << ".csv," << (cell < 3 ? "clustered" : "random") << "\n";
  }
  return {.analysis = "test-csr",
          .out = folder / "out",
          .sheet = folder / "sheet.csv",
          .options = {{"simulations", 19.0}, {"rows", "molecules"}}};
}

TEST(RunBatch, AnswersAndGoesOnAfterItWasStopped) {
  const TemporaryFolder temporary;
  BatchOptions options = TwoConditions(temporary.path());
  options.workers = 1;
  std::size_t ended = 0;
  const auto count = [&](const Table& row) { ended += row.rows(); };
  EXPECT_THROW(RunBatch(options, {.on_run = [](const Table&) { throw Cancelled(); }}), Cancelled);
  EXPECT_FALSE(std::filesystem::exists(options.out / "report.html"));

  options.workers.reset();
  const BatchResult result = RunBatch(options, {.on_run = count});
  EXPECT_EQ(ended, 6);
  EXPECT_TRUE(result.answer.starts_with("random is less strongly clustered")) << result.answer;
  EXPECT_NE(result.verdict.find("already done"), std::string::npos);
  EXPECT_TRUE(result.failures.empty());
}

// Counts of neighbours vary by a share of their mean.
TEST(SumUp, HoldsTheTrueDifferenceWhereSpreadsGrowWithTheMean) {
  constexpr int kExperiments = 2000;
  Random random = RandomStream(1, Stream::kPermutation);
  for (const double height : {4.0, 2.0}) {
    int held = 0;
    for (int experiment = 0; experiment < kExperiments; ++experiment) {
      std::vector<WeightedMean> sides = {{1}, {-1}};
      for (std::size_t cell = 0; cell < 12; ++cell) {
        const double factor = std::exp(boost::random::normal_distribution<>(-0.045, 0.3)(random));
        sides[cell % 2].values[cell] = (cell % 2 == 0 ? height : 4) * factor - 1;
      }
      const SumOfMeans sum = SumUp(sides, -1);
      const auto [value, low, high] = sum.interval;
      ASSERT_EQ(sum.p_value < kLevelOfTests, low > 0 || high < 0);
      held += low < height - 4 && height - 4 < high ? 1 : 0;
    }
    EXPECT_NEAR(held, 0.95 * kExperiments, 0.02 * kExperiments) << height;
  }
}

}  // namespace
}  // namespace unblink
