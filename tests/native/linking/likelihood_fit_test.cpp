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
