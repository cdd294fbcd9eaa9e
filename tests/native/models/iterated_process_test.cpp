// Theorem 3.3 of Møller and Christoffersen (2018), and their limit.
#include "models/iterated_process.h"

#include <cmath>
#include <numbers>

#include <gtest/gtest.h>

#include "summary/summary_functions.h"
#include "support/seeded.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;
using std::numbers::pi;
using enum Scattering::Kind;

double ReducedPairCorrelation(const IteratedProcess& process, double r) {
  const ArrayXd excess = ExcessOf(process.Pairs(), Eigen::Array2d(0.9999 * r, 1.0001 * r), 0);
  return (excess[1] - excess[0]) / (2 * pi * r * 0.0002 * r);
}

double Normal(double r, double variance) {
  return std::exp(-r * r / (2 * variance)) / (2 * pi * variance);
}

// Their Figure 1. The mass of the start's pairs is that of its squared correlation.
TEST(IteratedProcess, OneGenerationHasTheClosedForm) {
  for (const auto& [scattering, height] : {std::pair{Scattering{kPoisson, 0.1}, 0},
                                           {{kDeterminantal, 0.056}, -1},
                                           {{kPermanental, 0.1}, 2}}) {
    const IteratedProcess process{scattering, 100, {{.offspring = 10, .spread = 0.01}}};
    EXPECT_DOUBLE_EQ(process.Intensity(), 1000);
    const double squared = scattering.range * scattering.range;
    for (const double r : {0.005, 0.03, 0.08}) {
      const double expected =
          height * pi * squared / 2 * Normal(r, 2e-4 + squared / 4) + Normal(r, 2e-4) / 100;
      EXPECT_NEAR(ReducedPairCorrelation(process, r), expected, 1e-6);
    }
  }
}

// Their series for the limit, summed as it stands.
TEST(IteratedProcess, TheLimitHasTheSeries) {
  const Reproduction step{
      .offspring = 0.8, .spread = 0.1, .survival = 0.5, .retention = 0.3, .newcomers = 30};
  const IteratedProcess limit = IteratedProcess::Limit({}, step);
  EXPECT_NEAR(limit.Intensity(), 100, 1e-9);
  for (const double r : {0.02, 0.2, 0.5}) {
    double sum = 0;
    for (int i = 0; i < 40; ++i) {
      double ways = 1;
      for (int k = 0; k <= 2 * i; ++k) {
        sum += ways * std::pow(0.3, 2 * i - k) * std::pow(0.4, k) *
               (0.4 * 0.4 * Normal(r, (2 + k) * 0.01) + 2 * 0.4 * 0.3 * Normal(r, (1 + k) * 0.01));
        ways *= (2.0 * i - k) / (k + 1);
      }
    }
    EXPECT_NEAR(ReducedPairCorrelation(limit, r) / (sum / 100), 1, 1e-5);
  }
}

// The excess of K is compared, as K itself is mostly the area.
void ExpectSimulationToAgree(const IteratedProcess& process, double side, double tolerance) {
  const Region region(Rectangle{0, 0, side, side});
  Random random = Seeded({5});
  Runner runner;
  const Pattern pattern{process.Draw(region, random, runner)};
  EXPECT_NEAR(static_cast<double>(pattern.points.size()) / region.area() / process.Intensity(), 1,
              0.04);
  const SummarySettings settings{{150, 5}};
  const ObservedRegion observed(region, 150, 1, ObservedRegion::Effort::kManyEstimates, runner);
  const ArrayXd radii = settings.radii.values().tail(5);
  const ArrayXd measured =
      Summarizer(pattern, observed, settings, runner).Estimate(SummaryFunction::kK).tail(5) -
      pi * radii.square();
  const ArrayXd expected = ExcessOf(process.Pairs(), radii, 0);
  EXPECT_LT((measured / expected - 1).abs().maxCoeff(), tolerance) << measured << "\n\n"
                                                                   << expected;
}

TEST(IteratedProcess, SimulationAgreesWithTheTheoremForEachStart) {
  const std::vector<Reproduction> steps = {{3, 0.7, 50, 0.6, 0.5, 1e-5},
                                           {2, 0, 15, 0.9, 0.8, 2e-5}};
  ExpectSimulationToAgree({{kPoisson}, 1.5e-5, steps}, 30'000, 0.06);
  ExpectSimulationToAgree({{kDeterminantal, 125}, 1.5e-5, steps}, 15'000, 0.1);
  ExpectSimulationToAgree({{kPermanental, 150}, 1.5e-5, steps}, 30'000, 0.12);
}

TEST(IteratedProcess, SimulationAgreesWithTheLimit) {
  ExpectSimulationToAgree(IteratedProcess::Limit({}, {1, 0, 30, 0.5, 0.25, 1e-5}), 40'000, 0.06);
}

}  // namespace
}  // namespace unblink
