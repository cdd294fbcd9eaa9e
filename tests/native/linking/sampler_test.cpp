#include "linking/sampler.h"

#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <utility>

#include <gtest/gtest.h>

#include "linking/consensus.h"

namespace unblink {
namespace {

using Successors = std::vector<BlinkIndex>;

struct Case {
  SweepRule rule;
  bool has_depths = false;
};

// Six blinks in one spot, few enough to weigh all their partitions.
class SixBlinks : public testing::TestWithParam<Case> {
 protected:
  static constexpr BlinkIndex kCount = 6;
  static constexpr ErrorShares kShares = {0.85, 0.1, 0.05};
  static constexpr double kMedianUncertainty = 17;
  static constexpr double kFrames = 200;

  static constexpr double kDepthVariance = 90 * 90;
  static constexpr std::array<float, kCount> kDepthShape = {1.5, 0.7, 1, 2, 0.5, 1.2};

  static Blinks MakeBlinks() {
    Blinks blinks{{{{0, 0}, 1 / 100.0, 0, 10, 12},
                   {{25, 5}, 1 / 300.0, 0, 12, 12},
                   {{10, -10}, 1 / 150.0, 0, 15, 16},
                   {{30, 10}, 1 / 400.0, 0, 17, 17},
                   {{-15, 20}, 1 / 200.0, 0, 45, 47},
                   {{20, 30}, 1 / 350.0, 0, 90, 90}},
                  {{0, 0, 0, kCount}}};
    if (GetParam().has_depths)
      blinks.depths = {{-40, 600}, {30, 2000}, {10, 900}, {}, {50, 1200}, {-20, 2500}};
    return blinks;
  }

  static DepthModel MakeDepthModel() {
    if (!GetParam().has_depths) return {};
    return {kDepthVariance, 0, {kDepthShape.begin(), kDepthShape.end()}};
  }

  // Of these depths, as the product of each one's density given those before it.
  static double DepthDensity(const std::vector<Depth>& depths) {
    double density = 1;
    Depth molecule{0, kDepthVariance};
    for (const Depth& depth : depths) {
      const double variance = molecule.variance + depth.variance;
      density *= std::exp(-SquaredScore(molecule, depth) / 2) / std::sqrt(variance);
      molecule = {std::lerp(molecule.z, depth.z, molecule.variance / variance),
                  molecule.variance * depth.variance / variance};
    }
    return density;
  }

  // The Gaussian integral over the true position, summed over the kinds of error.
  double PositionDensity(const Successors& members) const {
    double total = 0;
    for (int code = 0; code < static_cast<int>(std::pow(3, members.size())); ++code) {
      double density = 1;
      SufficientStatistics statistics;
      double squares = 0;
      std::vector<Depth> depths;
      for (int rest = code; const BlinkIndex member : members) {
        const Blink& blink = found.blinks[member];
        const int kind = std::exchange(rest, rest / 3) % 3;
        const std::array variances = {1 / blink.weight, 9 / blink.weight,
                                      1 / blink.weight + std::pow(4 * kMedianUncertainty, 2)};
        const double weight = 1 / variances[kind];
        density *= kShares[kind] * weight / (2 * std::numbers::pi);
        statistics += StatisticsOf(blink, weight);
        squares += weight * SquaredDistance(blink, {});
        if (found.depths.empty() || !found.depths[member].is_known()) continue;
        depths.push_back(
            {found.depths[member].z, found.depths[member].variance / kAxialWeights[kind]});
        // Each blink's density is taken relative to that which it has alone.
        density /= DepthDensity({depths.back()});
      }
      squares -= statistics.weight * SquaredDistance(statistics.Centre(), {});
      total += DepthDensity(depths) * density * 2 * std::numbers::pi / statistics.weight *
               std::exp(-squares / 2);
    }
    return total;
  }

  // Steps through the frames after a run: the chance of the first return in `frame`, or with a
  // frame past the last, of none.
  double ChanceOfDark(Frame last_lit, Frame frame) const {
    const TraceModel& traces = model.label.traces;
    double total = 0;
    for (const DarkTime& dark : traces.dark_times) {
      const auto hazard = [&](Frame at) {
        return (dark.follows_laser ? traces.laser.At(at - 1) : 1) / dark.mean;
      };
      double chance = dark.share;
      for (Frame at = last_lit + 2; at < frame; ++at) chance *= std::exp(-hazard(at));
      total += chance * (frame > kFrames ? 1 : -std::expm1(-hazard(frame)));
    }
    return total;
  }

  // Relative to the chances that each blink ends when it does.
  double Likelihood(const Successors& members) const {
    const TraceModel& traces = model.label.traces;
    double links = PositionDensity(members);
    double alive = 1;
    double runs = 1;
    bool is_one_burst = true;
    for (std::size_t i = 1; i < members.size(); ++i) {
      const Blink& earlier = found.blinks[members[i - 1]];
      const Frame first = found.blinks[members[i]].first;
      if (earlier.last >= first) return 0;
      const double stays_lit = traces.stays_lit[earlier.size() > 1 ? 1 : 0];
      const bool is_dark = first > earlier.last + 1;
      links *= is_dark ? ChanceOfDark(earlier.last, first) : stays_lit / (1 - stays_lit);
      if (is_dark) alive *= 1 - traces.BleachChanceAfter(runs++);
      is_one_burst = is_one_burst && first - earlier.last <= kBurstGap;
    }
    const double bleaches = traces.BleachChanceAfter(runs);
    const double ends =
        bleaches + (1 - bleaches) * ChanceOfDark(found.blinks[members.back()].last, kFrames + 1);
    const bool lone = members.size() == 1 && found.blinks[members[0]].size() == 1;
    return (found.depths.empty() ? 1 : kDepthShape[members[0]]) *
           (links * (kBirth * alive * ends + (is_one_burst ? model.sticking : 0)) +
            (lone ? model.background / (1 - traces.stays_lit[0]) : 0));
  }

  // Goes through all labellings, and takes each partition once.
  std::map<Successors, double> ExactPosterior() const {
    std::map<Successors, double> posterior;
    double total = 0;
    for (int code = 0; code < static_cast<int>(std::pow(kCount, kCount)); ++code) {
      std::map<int, Successors> groups;
      Successors next(kCount, kNoBlink);
      for (int blink = 0, rest = code; blink < kCount; ++blink, rest /= kCount) {
        Successors& group = groups[rest % kCount];
        if (!group.empty()) next[group.back()] = blink;
        group.push_back(blink);
      }
      if (posterior.contains(next)) continue;
      double likelihood = 1;
      for (const auto& [label, members] : groups) likelihood *= Likelihood(members);
      total += posterior[next] = likelihood;
    }
    for (auto& [next, chance] : posterior) chance /= total;
    return posterior;
  }

  static constexpr double kBirth = 3e-6;
  Runner runner{{}, 1};
  Blinks found = MakeBlinks();
  Recording recording{
      .first_frame = 1, .last_frame = 200, .median_uncertainty = kMedianUncertainty};
  LinkModel model{{LabelKind::kDstorm,
                   {{0.4, 0.6}, {{0.4, 3}, {0.6, 60, true}}, 0.4, 0.3, LaserPower(60, {0.5, 2})},
                   {1, 0, {kShares, kShares}}},
                  2e-7,
                  1e-7,
                  std::vector<LocalDensity>(kCount, {kBirth, kBirth}),
                  {},
                  MakeDepthModel()};
  Sampler sampler{found, kMedianUncertainty, GetParam().rule, 1, runner};
  LinkWeights weights{recording, found.blinks, model, runner};
  Candidates candidates{recording, sampler.partition(), model, weights, 1e-3, runner};
};

TEST_P(SixBlinks, SamplerVisitsPartitionsInProportionToTheirLikelihood) {
  constexpr int kSweeps = 200'000;
  std::map<Successors, double> visited;
  for (int sweep = 0; sweep < 60; ++sweep) sampler.Sweep(weights, candidates, runner);
  sampler.FreezeSchedules();
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    sampler.Sweep(weights, candidates, runner);
    Successors next;
    for (BlinkIndex blink = 0; blink < kCount; ++blink)
      next.push_back(sampler.partition().next(blink));
    visited[next] += 1.0 / kSweeps;
  }
  const auto exact = ExactPosterior();
  ASSERT_EQ(exact.size(), 203);  // The sixth Bell number.
  double distance = 0;
  double likeliest = 0;
  for (const auto& [next, chance] : exact) {
    distance += std::abs(visited[next] - chance) / 2;
    likeliest = std::max(likeliest, chance);
    EXPECT_TRUE(chance > 0 || visited[next] == 0);
  }
  ASSERT_LT(likeliest, 0.4) << "the case is too easy to show anything";
  EXPECT_LT(distance, 0.01);
}

TEST_P(SixBlinks, VotesGiveTheChanceOfEachChainAndTheConsensusIsAPartition) {
  constexpr int kRepeats = 50;
  sampler.FreezeSchedules();
  std::map<Successors, double> shares;
  for (int repeat = 0; repeat < kRepeats; ++repeat) {
    ChainVotes votes(kCount);
    for (int sweep = 0; votes.samples() < ChainVotes::kMostSamples; ++sweep) {
      sampler.Sweep(weights, candidates, runner);
      if (sweep % 5 == 4) votes.Add(sampler.partition(), runner);
    }
    for (const Chain& chain : votes.Chains())
      shares[{chain.blinks.begin(), chain.blinks.end()}] +=
          1.0 * chain.votes() / votes.samples() / kRepeats;
    Successors held;
    for (const Chain& chain : Consensus(votes, found.blinks, candidates, weights, runner))
      held.insert(held.end(), chain.blinks.begin(), chain.blinks.end());
    std::ranges::sort(held);
    ASSERT_EQ(held, (Successors{0, 1, 2, 3, 4, 5}));
  }
  const auto exact = ExactPosterior();
  for (const auto& [chain, share] : shares) {
    double chance = 0;
    for (const auto& [next, of_partition] : exact) {
      Successors found_chain;
      for (BlinkIndex i = chain.front(); i != kNoBlink; i = next[i]) found_chain.push_back(i);
      if (found_chain == chain && std::ranges::count(next, chain.front()) == 0)
        chance += of_partition;
    }
    EXPECT_NEAR(share, chance, 0.04);
  }
}

INSTANTIATE_TEST_SUITE_P(Moves, SixBlinks,
                         testing::Values(Case{{false, false}, false}, Case{{true, false}, true},
                                         Case{{false, true}, false}));

}  // namespace
}  // namespace unblink
