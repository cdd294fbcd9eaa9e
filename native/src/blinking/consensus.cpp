#include "blinking/consensus.h"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <utility>

#include <boost/pending/disjoint_sets.hpp>

#include "base/random.h"

namespace unblink {
namespace {

constexpr int kGapClasses = 6;
using ByGapClass = Eigen::Array<double, kGapClasses, 1>;

// By the gap since each blink's likeliest forerunner, in powers of four.
std::vector<std::uint8_t> GapClasses(std::span<const Blink> blinks, const Candidates& candidates) {
  std::vector<std::uint8_t> classes(blinks.size(), kGapClasses - 1);
  for (BlinkIndex blink = 0; std::cmp_less(blink, blinks.size()); ++blink) {
    if (candidates.Earlier(blink).empty()) continue;
    const Frame gap = blinks[blink].first - blinks[candidates.Earlier(blink).front()].last;
    const int power = static_cast<int>(std::bit_width(static_cast<unsigned>(std::max(gap, 0)))) / 2;
    classes[blink] = static_cast<std::uint8_t>(std::clamp(power - 1, 0, kGapClasses - 1));
  }
  return classes;
}

void CountVotes(std::vector<Chains>& samples, Runner& runner) {
  runner.ForEachItem(samples.front().next.size(), [&](std::size_t head) {
    std::array<std::uint64_t, 255> fingerprints;
    for (std::size_t i = 0; i < samples.size(); ++i) {
      fingerprints[i] = 0;
      if (samples[i].votes[head] == 0) continue;
      for (auto blink = static_cast<BlinkIndex>(head); blink != kNoBlink;
           blink = samples[i].next[blink]) {
        fingerprints[i] += Scramble(blink);
      }
    }
    for (std::size_t i = 0; i < samples.size(); ++i) {
      if (samples[i].votes[head] == 0) continue;
      samples[i].votes[head] = static_cast<std::uint8_t>(
          std::count(fingerprints.data(), fingerprints.data() + samples.size(), fingerprints[i]));
    }
  });
}

// Where two partitions differ, they fall into groups of blinks that both keep to themselves.
// In each group, `best` takes over the other's chains if they score higher.
template <class Score>
void Improve(Chains& best, const Chains& other, const Score& score) {
  const std::size_t size = best.next.size();
  boost::disjoint_sets_with_storage<> groups(size);
  for (std::size_t blink = 0; blink < size; ++blink) {
    for (const BlinkIndex next : {best.next[blink], other.next[blink]}) {
      if (next != kNoBlink) groups.union_set(blink, static_cast<std::size_t>(next));
    }
  }
  std::vector<double> gain(size);
  for (std::size_t blink = 0; blink < size; ++blink) {
    gain[groups.find_set(blink)] += score(other, blink) - score(best, blink);
  }
  for (std::size_t blink = 0; blink < size; ++blink) {
    if (gain[groups.find_set(blink)] <= 1e-9) continue;
    best.next[blink] = other.next[blink];
    best.votes[blink] = other.votes[blink];
  }
}

}  // namespace

Chains::Chains(const Partition& partition) : next(partition.size()), votes(partition.size()) {
  for (BlinkIndex blink = 0; blink < partition.size(); ++blink) {
    next[blink] = partition.next(blink);
    votes[blink] = partition.previous(blink) == kNoBlink ? 1 : 0;
  }
}

Chains Consensus(std::vector<Chains> samples, std::span<const Blink> blinks,
                 const Candidates& candidates, const LinkWeights& weights, Runner& runner) {
  CountVotes(samples, runner);
  const std::vector<std::uint8_t> classes = GapClasses(blinks, candidates);
  const auto count_molecules = [&](const Chains& chains) {
    ByGapClass counts = ByGapClass::Zero();
    for (BlinkIndex blink = 0; std::cmp_less(blink, blinks.size()); ++blink) {
      if (chains.BeginsMolecule(blink, weights)) counts[classes[blink]] += 1;
    }
    return counts;
  };
  const auto count = static_cast<double>(samples.size());
  ByGapClass target = ByGapClass::Zero();
  for (const Chains& sample : samples) target += count_molecules(sample) / count;

  // Prices are shares of the samples, found by bisection.
  ByGapClass price = ByGapClass::Zero();
  const auto score = [&](const Chains& chains, std::size_t blink) {
    if (chains.votes[blink] == 0) return 0.0;
    const bool is_molecule = chains.BeginsMolecule(static_cast<BlinkIndex>(blink), weights);
    return chains.votes[blink] / count - (is_molecule ? price[classes[blink]] : 0.5);
  };
  Chains best = samples.back();
  for (int step = 0; step < 7; ++step) {
    for (const Chains& sample : samples) {
      runner.CheckCancel();
      Improve(best, sample, score);
    }
    price += (count_molecules(best) - target.round()).sign() * 0.3 * std::pow(0.6, step);
  }
  return best;
}

}  // namespace unblink
