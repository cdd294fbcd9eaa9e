#include "blinking/consensus.h"

#include <algorithm>
#include <array>
#include <bit>
#include <tuple>
#include <utility>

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

// A partition by each blink's head, so that two are compared in one pass.
struct Labelled {
  std::vector<BlinkIndex> heads;
  std::vector<std::uint8_t> votes;
  std::vector<bool> begins_molecule;
};

Labelled Label(Chains chains, const LinkWeights& weights) {
  const auto size = static_cast<BlinkIndex>(chains.next.size());
  Labelled labelled{std::vector<BlinkIndex>(size), {}, std::vector<bool>(size)};
  for (BlinkIndex head = 0; head < size; ++head) {
    if (chains.votes[head] == 0) continue;
    labelled.begins_molecule[head] = chains.BeginsMolecule(head, weights);
    for (BlinkIndex blink = head; blink != kNoBlink; blink = chains.next[blink])
      labelled.heads[blink] = head;
  }
  labelled.votes = std::move(chains.votes);
  return labelled;
}

std::vector<BlinkIndex> Successors(const std::vector<BlinkIndex>& heads,
                                   std::span<const Blink> blinks) {
  std::vector<std::tuple<BlinkIndex, Frame, BlinkIndex>> in_order;
  in_order.reserve(heads.size());
  for (BlinkIndex i = 0; std::cmp_less(i, heads.size()); ++i)
    in_order.emplace_back(heads[i], blinks[i].first, i);
  std::ranges::sort(in_order);
  std::vector<BlinkIndex> next(heads.size(), kNoBlink);
  for (BlinkIndex before = kNoBlink; const auto& [head, frame, blink] : in_order) {
    if (blink != head) next[before] = blink;
    before = blink;
  }
  return next;
}

// Where two partitions differ, their chains fall into groups that share blinks. In each group,
// `best` takes over the other's chains if they score higher.
class Improver {
 public:
  explicit Improver(std::size_t blinks) : parents_(blinks, kNoBlink), gains_(blinks) {}

  template <class Score>
  void Improve(Labelled& best, const Labelled& other, const Score& score) {
    for (BlinkIndex blink = 0; std::cmp_less(blink, parents_.size()); ++blink) {
      if (best.heads[blink] == other.heads[blink]) continue;
      disputed_.push_back(blink);
      const BlinkIndex group = GroupOf(best.heads[blink]);
      parents_[GroupOf(other.heads[blink])] = group;
    }
    for (const BlinkIndex head : heads_)
      gains_[GroupOf(head)] += score(other, head) - score(best, head);
    const auto wins = [&](BlinkIndex head) { return gains_[GroupOf(head)] > 1e-9; };
    for (const BlinkIndex blink : disputed_) {
      if (wins(other.heads[blink])) best.heads[blink] = other.heads[blink];
    }
    for (const BlinkIndex head : heads_) {
      if (!wins(head)) continue;
      best.votes[head] = other.votes[head];
      best.begins_molecule[head] = other.begins_molecule[head];
    }
    for (const BlinkIndex head : heads_) {
      parents_[head] = kNoBlink;
      gains_[head] = 0;
    }
    heads_.clear();
    disputed_.clear();
  }

 private:
  // Disjoint sets of just the heads met, which Boost's cannot reset one by one.
  BlinkIndex GroupOf(BlinkIndex head) {
    if (parents_[head] == kNoBlink) heads_.push_back(parents_[head] = head);
    while (parents_[head] != head) head = parents_[head] = parents_[parents_[head]];
    return head;
  }

  std::vector<BlinkIndex> parents_;
  std::vector<double> gains_;
  std::vector<BlinkIndex> heads_;
  std::vector<BlinkIndex> disputed_;
};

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
  Chains consensus = samples.back();
  std::vector<Labelled> labelled(samples.size());
  runner.ForEach(samples.size(),
                 [&](std::size_t i) { labelled[i] = Label(std::move(samples[i]), weights); });
  const std::vector<std::uint8_t> classes = GapClasses(blinks, candidates);
  const auto count_molecules = [&](const Labelled& chains) {
    ByGapClass counts = ByGapClass::Zero();
    for (BlinkIndex blink = 0; std::cmp_less(blink, blinks.size()); ++blink) {
      if (chains.begins_molecule[blink]) counts[classes[blink]] += 1;
    }
    return counts;
  };
  const auto count = static_cast<double>(samples.size());
  ByGapClass target = ByGapClass::Zero();
  for (const Labelled& sample : labelled) target += count_molecules(sample) / count;

  // Prices are shares of the samples, found by bisection.
  ByGapClass price = ByGapClass::Zero();
  const auto score = [&](const Labelled& chains, BlinkIndex blink) {
    if (chains.votes[blink] == 0) return 0.0;
    return chains.votes[blink] / count -
           (chains.begins_molecule[blink] ? price[classes[blink]] : 0.5);
  };
  Labelled best = labelled.back();
  Improver improver(blinks.size());
  for (int step = 0; step < 7; ++step) {
    for (const Labelled& sample : labelled) {
      runner.CheckCancel();
      improver.Improve(best, sample, score);
    }
    price += (count_molecules(best) - target.round()).sign() * 0.3 * std::pow(0.6, step);
  }
  consensus.next = Successors(best.heads, blinks);
  consensus.votes = std::move(best.votes);
  return consensus;
}

}  // namespace unblink
