#include "linking/sampler.h"

#include <cmath>
#include <map>
#include <numbers>

#include <gtest/gtest.h>

#include "linking/consensus.h"
#include "support/fluorophores.h"

namespace unblink {
namespace {

using Successors = std::vector<BlinkIndex>;

// Six blinks in one spot, few enough to weigh all their partitions.
class SixBlinks : public testing::Test {
 protected:
  static constexpr BlinkIndex kCount = 6;
  static constexpr double kStrayShare = 0.1;

  static Blinks MakeBlinks() {
    return {{{{0, 0}, 1 / 100.0, 0, 10, 12},
             {{25, 5}, 1 / 300.0, 0, 12, 12},
             {{10, -10}, 1 / 150.0, 0, 15, 16},
             {{30, 10}, 1 / 400.0, 0, 17, 17},
             {{-15, 20}, 1 / 200.0, 0, 45, 47},
             {{20, 30}, 1 / 350.0, 0, 90, 90}},
            {{0, 0, 0, kCount}}};
  }

  // The Gaussian integral over the true position, summed over which blinks are stray.
  double PositionDensity(const Successors& members) const {
    double total = 0;
    for (unsigned strays = 0; strays < 1U << members.size(); ++strays) {
      double density = 1;
      SufficientStatistics statistics;
      double squares = 0;
      for (std::size_t i = 0; i < members.size(); ++i) {
        const Blink& blink = found.blinks[members[i]];
        const bool stray = ((strays >> i) & 1U) != 0;
        const double weight = blink.weight / (stray ? kStrayVariance : 1);
        density *= (stray ? kStrayShare : 1 - kStrayShare) * weight / (2 * std::numbers::pi);
        statistics += StatisticsOf(blink, weight);
        squares += weight * SquaredDistance(blink, {});
      }
      squares -= statistics.weight * SquaredDistance(statistics.Centre(), {});
      total += density * 2 * std::numbers::pi / statistics.weight * std::exp(-squares / 2);
    }
    return total;
  }

  double Likelihood(const Successors& members) const {
    double molecule = kBirth * PositionDensity(members) * weights.Link(members.back(), kNoBlink);
    for (std::size_t i = 1; i < members.size(); ++i) {
      if (found.blinks[members[i - 1]].last >= found.blinks[members[i]].first) return 0;
      molecule *= weights.Link(members[i - 1], members[i]);
    }
    const bool lone = members.size() == 1 && found.blinks[members[0]].size() == 1;
    return molecule + (lone ? model.background : 0);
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

  static constexpr double kBirth = 1e-6;
  Runner runner{{}, 1};
  Blinks found = MakeBlinks();
  Recording recording{.first_frame = 1, .last_frame = 200, .median_uncertainty = 17};
  LinkModel model{PerSecond(3, {{6, 1}}, 0.1),
                  1,
                  {kStrayShare, kStrayShare},
                  2e-7,
                  std::vector<LocalDensity>(kCount, {kBirth, kBirth})};
  LinkWeights weights{recording, found.blinks, model, runner};
  Candidates candidates{recording, found.blinks, model, weights, runner};
  Sampler sampler{found, 1, runner};
};

TEST_F(SixBlinks, SamplerVisitsPartitionsInProportionToTheirLikelihood) {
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

TEST_F(SixBlinks, VotesGiveTheChanceOfEachChainAndTheConsensusIsAPartition) {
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

}  // namespace
}  // namespace unblink
