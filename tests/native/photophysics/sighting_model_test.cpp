#include "photophysics/sighting_model.h"

#include <algorithm>
#include <cmath>

#include <gtest/gtest.h>

#include "support/fluorophores.h"

namespace unblink {
namespace {

void ExpectMoments(const Fluorophore& fluorophore, double sightings, double partners,
                   double pairs_at_1, double pairs_at_10) {
  const SightingModel model(fluorophore);
  EXPECT_NEAR(model.mean_sightings, sightings, 5e-6);
  EXPECT_NEAR(model.MeanPartners(), partners, 5e-6);
  EXPECT_NEAR(model.pairs.At(1), pairs_at_1, 5e-6);
  EXPECT_NEAR(model.pairs.At(10), pairs_at_10, 5e-6);
}

TEST(SightingModel, HoldsTheExactValues) {
  ExpectMoments(ShortLived(), 11.29386, 19.89171, 8.41021, 1.20946);
  ExpectMoments(LongLived(), 13.29360, 24.02065, 8.41175, 0.56592);
  ExpectMoments(ThreeDark(), 15.47917, 28.36132, 10.51210, 1.53339);
}

// The simulator works in continuous time and shares no formula with the model.
TEST(SightingModel, AgreesWithSimulationWhenFramesAreMissed) {
  constexpr std::size_t kMolecules = 100'000;
  const Fluorophore fluorophore = PerSecond(8, {{5, 1}, {6, 10}}, 0.3);
  const auto traces = SimulateTraces(fluorophore, kMolecules);
  double sightings = 0;
  double blinks = 0;
  double delay = 0;
  double pairs_at_2 = 0;
  double unbroken = 0;
  double first_gaps_of_1 = 0;
  for (const auto& trace : traces) {
    const auto seen = [&](Frame frame) { return std::ranges::binary_search(trace, frame); };
    first_gaps_of_1 += static_cast<double>(seen(trace.front() + 1));
    for (const Frame frame : trace) {
      sightings += 1;
      delay += frame - trace.front();
      blinks += static_cast<double>(!seen(frame + 1));
      pairs_at_2 += static_cast<double>(seen(frame + 2));
      unbroken += static_cast<double>(seen(frame + 1) && seen(frame + 2));
    }
  }
  const auto count = static_cast<double>(traces.size());
  const SightingModel model(fluorophore);
  EXPECT_NEAR(count / kMolecules, model.seen_probability, 0.004);
  EXPECT_NEAR(sightings / count / model.mean_sightings, 1, 0.01);
  EXPECT_NEAR(blinks / count / model.mean_blinks, 1, 0.01);
  EXPECT_NEAR(delay / sightings / model.mean_delay, 1, 0.03);
  EXPECT_NEAR(pairs_at_2 / count / model.pairs.At(2), 1, 0.02);
  EXPECT_NEAR(unbroken / pairs_at_2, model.unbroken_triples, 0.005);
  EXPECT_NEAR(first_gaps_of_1 / count, model.gap[kFirstSighting].At(1), 0.006);
}

// With one dark state, the time to bleaching is a mixture of two exponentials.
TEST(Fluorophore, LifetimeQuantilesMatchTheClosedForm) {
  const double bleach = 3;
  const double dark = 6;
  const double back = 1;
  const double sum = bleach + dark + back;
  const double slow = (sum - std::sqrt(sum * sum - 4 * bleach * back)) / 2;
  const double fast = sum - slow;
  const double slow_share = (fast - bleach) / (fast - slow);
  for (const double share : {0.25, 0.5, 0.75, 0.99}) {
    const double time = ShortLived().LifetimeQuantile(share) / kFrameRate;
    const double alive =
        slow_share * std::exp(-slow * time) + (1 - slow_share) * std::exp(-fast * time);
    EXPECT_NEAR(1 - alive, share, 1e-9);
  }
}

TEST(Fluorophore, SumsItsDarkStates) {
  EXPECT_NEAR(ThreeDark().DarkRate() * kFrameRate, 12, 1e-12);
  EXPECT_NEAR(ThreeDark().ReturnRate() * kFrameRate, 3 / (4 + 1 + 0.1), 1e-12);
  EXPECT_NEAR(ThreeDark().BleachProbability(), 2.5 / 14.5, 1e-12);
}

}  // namespace
}  // namespace unblink
