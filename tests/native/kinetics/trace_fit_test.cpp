#include "kinetics/trace_fit.h"

#include <gtest/gtest.h>

#include "support/fluorophores.h"

namespace unblink {
namespace {

// The recording is so short that about a third of the molecules outlive it.
Fluorophore FitTrueTraces(const Fluorophore& truth, const Fluorophore& start) {
  constexpr Frame kFrames = 600;
  const TraceLikelihood likelihood({kFrames, kFrames}, {});
  GapCounts counts(likelihood.bins());
  for (const auto& trace : SimulateTraces(truth, 40'000, kFrames, kFrames)) {
    History history = kFirstSighting;
    for (std::size_t i = 0; i + 1 < trace.size(); ++i) {
      counts.Add(likelihood.bins(), history, trace[i + 1] - trace[i], kFrames - trace[i]);
      history = HistoryAfterGap(trace[i + 1] - trace[i]);
    }
    counts.Add(likelihood.bins(), history, std::nullopt, kFrames - trace.back());
  }
  return likelihood.FitAndChooseStates(counts, start);
}

void ExpectClose(const Fluorophore& fit, const Fluorophore& truth) {
  EXPECT_EQ(fit.dark_states.size(), truth.dark_states.size());
  EXPECT_NEAR(fit.bleach_rate / truth.bleach_rate, 1, 0.03);
  EXPECT_NEAR(fit.DarkRate() / truth.DarkRate(), 1, 0.03);
  EXPECT_NEAR(fit.ReturnRate() / truth.ReturnRate(), 1, 0.04);
  EXPECT_NEAR(fit.miss_probability, truth.miss_probability, 0.005);
}

TEST(TraceLikelihood, FindsThreeDarkStatesAndMissedFramesFromOne) {
  Fluorophore truth = ThreeDark();
  truth.miss_probability = 0.1;
  ExpectClose(FitTrueTraces(truth, ShortLived()), truth);
}

TEST(TraceLikelihood, DropsDarkStatesThatAreNotThere) {
  ExpectClose(FitTrueTraces(LongLived(), ThreeDark()), LongLived());
}

}  // namespace
}  // namespace unblink
