#include "kinetics/trace_model_fit.h"

#include <gtest/gtest.h>

#include "kinetics/molecule_types.h"
#include "support/fluorophores.h"
#include "support/seeded.h"

namespace unblink {
namespace {

constexpr Frame kFrames = 10'000;

// From the simulator of the chain of states, which shares no code with the trace model.
std::vector<Trace> TracesUnder(const Microscope& microscope, std::size_t count) {
  std::vector<Protein> proteins(count);
  Random random = Seeded({1});
  for (Protein& protein : proteins) protein.activation_time = kFrames * Uniform(random);
  Runner runner;
  std::vector<Trace> traces(count);
  for (const auto& row : Acquire(proteins, microscope, 3, runner))
    Extend(traces[row.protein - 1], {row.frame - 1, row.frame - 1});
  std::erase_if(traces, [](const Trace& trace) { return trace.empty(); });
  return traces;
}

Microscope MicroscopeFor(const Fluorophore& fluorophore) {
  return {fluorophore, Region(Rectangle{0, 0, 1, 1}), kFrames, 10};
}

TraceModel Fit(const std::vector<Trace>& traces) {
  TraceCounts counts(kFrames);
  for (const Trace& trace : traces) counts.Add(trace);
  TraceModel model = StartingTraces({.label = LabelKind::kDstorm}, ShortLived(), kFrames);
  for (int round = 0; round < 15; ++round)
    model = FitTraceModel({}, counts, 1, LabelKind::kDstorm, model);
  return model;
}

TEST(TraceModel, OfAChainOfStatesIsFoundWithNoVariationAndNoLaser) {
  const TraceModel exact = TracesOf(ThreeDark());
  const TraceModel fit = Fit(TracesUnder(MicroscopeFor(ThreeDark()), 5000));
  EXPECT_EQ(fit.frailty, 0);
  EXPECT_TRUE(fit.laser.IsConstant());
  EXPECT_NEAR(fit.bleach_chance / exact.bleach_chance, 1, 0.04);
  EXPECT_NEAR(fit.MeanDarkTime() / exact.MeanDarkTime(), 1, 0.1);
  EXPECT_NEAR(fit.MeanRunLength() / exact.MeanRunLength(), 1, 0.02);
}

TEST(TraceModel, FindsHowMuchTheBleachingVaries) {
  Microscope microscope = MicroscopeFor(PerSecond(1, {{12, 1}}));
  microscope.bleach_variation = 0.6;
  // The chance to bleach is nearly in proportion to the rate, as it is small.
  EXPECT_NEAR(Fit(TracesUnder(microscope, 5000)).BleachVariation(), 0.55, 0.07);
}

TEST(TraceModel, FindsALaserThatIsTurnedUp) {
  Microscope microscope = MicroscopeFor(PerSecond(2, {{10, 0.02}}));
  microscope.laser.growth = std::log(8) / kFrames;
  const LaserPower laser = Fit(TracesUnder(microscope, 5000)).laser;
  EXPECT_NEAR(laser.At(0.85 * kFrames) / laser.At(0.25 * kFrames) / std::pow(8, 0.6), 1, 0.15);
}

TEST(TraceModel, DrawsAsManyRunsAsItsBetaDistributionImplies) {
  const TraceModel model{{0.5, 0.5}, {{1, 5}}, 0.4, 0.1};  // Beta(4, 6).
  Random random = Seeded({2});
  double runs = 0;
  constexpr int kMolecules = 100'000;
  for (int i = 0; i < kMolecules; ++i)
    runs += static_cast<double>(model.Draw(0, 1e6, random).size());
  EXPECT_NEAR(runs / kMolecules, (4.0 + 6 - 1) / (4 - 1), 0.05);
}

TEST(MoleculeTypes, AreOneForOneFluorophoreAndSeveralForAMixture) {
  Runner runner;
  std::vector<Trace> traces = TracesUnder(MicroscopeFor(PerSecond(1, {{10, 8}})), 500);
  EXPECT_EQ(FitMoleculeTypes(traces, Fit(traces), kFrames, runner).size(), 1);

  for (const Trace& slow : TracesUnder(MicroscopeFor(PerSecond(1, {{10, 0.25}})), 500))
    traces.push_back(slow);
  double quick_share = 0;
  for (const MoleculeType& type : FitMoleculeTypes(traces, Fit(traces), kFrames, runner))
    quick_share += type.traces.MeanDarkTime() < 30 ? type.share : 0;
  EXPECT_NEAR(quick_share, 0.5, 0.08);
}

}  // namespace
}  // namespace unblink
