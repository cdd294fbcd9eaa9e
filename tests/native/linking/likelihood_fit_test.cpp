#include "linking/likelihood_fit.h"

#include <cmath>
#include <vector>

#include <gtest/gtest.h>

#include "kinetics/moment_fit.h"
#include "support/fluorophores.h"
#include "support/seeded.h"

namespace unblink {
namespace {

constexpr double kSide = 600;
constexpr Rectangle kField{0, 0, kSide, kSide};
constexpr Frame kFrames = 3000;
constexpr double kUncertainty = 15;
constexpr std::size_t kMolecules = 600;

Recording CrowdedRecording(Runner& runner) {
  Random random = Seeded({1});
  std::vector<Protein> proteins(kMolecules);
  for (Protein& protein : proteins) {
    protein = {{kSide * Uniform(random), kSide * Uniform(random)}, kFrames * Uniform(random)};
  }
  const Region field(kField);
  Recording recording{{}, kField, field.area(), 1, kFrames, kUncertainty};
  for (const auto& row : Acquire(proteins, {LongLived(), field, kFrames, kUncertainty}, 1, runner))
    recording.localizations.push_back({{row.x, row.y}, row.uncertainty, row.frame});
  return recording;
}

TEST(LikelihoodFit, GivesAsManyTalliesAfterAPilotRunSoThatTablesCanBePooled) {
  Runner runner;
  const Recording recording = CrowdedRecording(runner);
  const Precision precision = EstimatePrecision(recording, {}, runner);
  LinkingStart start{
      FitMoments(recording, CountClosePairs(recording, precision, runner), precision, {}, runner),
      precision};
  const LikelihoodFit usual = FitLikelihood(recording, start, runner);
  start.label_of_pilot = &usual.label;
  const LikelihoodFit after_pilot = FitLikelihood(recording, start, runner);
  EXPECT_EQ(after_pilot.samples.size(), usual.samples.size());
  EXPECT_NEAR(after_pilot.kinetics.molecules.value, kMolecules, 0.1 * kMolecules);
}

TEST(Tally, RecombinedStripsKeepTheMeanAndLoseWhatDrawsShareByChance) {
  const LagBins bins(10, 2);
  // Two strips vary alike over four draws, by 1.25 each.
  std::vector strips(4, std::vector(2, Tally(bins)));
  for (double count = 0; std::vector<Tally>& draw : strips)
    draw[0].molecules = draw[1].molecules = count++;
  const std::vector<Tally> tallies = Recombined(strips, 4);
  ASSERT_EQ(tallies.size(), 16);
  EXPECT_DOUBLE_EQ(Mean(tallies).molecules, 3);
  double variance = 0;
  for (const Tally& tally : tallies) variance += std::pow(tally.molecules - 3, 2) / 16;
  EXPECT_DOUBLE_EQ(variance, 2.5);
}

TEST(LikelihoodFit, HasNotConvergedWhileTheCountStillMoves) {
  Runner runner;
  const Recording recording = CrowdedRecording(runner);
  const Precision precision = EstimatePrecision(recording, {}, runner);
  KineticsFit start =
      FitMoments(recording, CountClosePairs(recording, precision, runner), precision, {}, runner);
  const KineticsFit settled = FitLikelihood(recording, {start, precision, {}, 1}, runner).kinetics;
  EXPECT_TRUE(settled.converged);
  EXPECT_NEAR(settled.molecules.value, kMolecules, 0.1 * kMolecules);

  // With far too small a precision scale, hardly any blinks are linked at first.
  start.precision_scale.value /= 100;
  const KineticsFit stopped = FitLikelihood(recording, {start, precision, {}, 1}, runner).kinetics;
  EXPECT_FALSE(stopped.converged);
  EXPECT_GT(std::abs(stopped.molecules.value - kMolecules), 0.25 * kMolecules);
}

}  // namespace
}  // namespace unblink
