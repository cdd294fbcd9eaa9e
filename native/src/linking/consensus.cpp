#include "linking/consensus.h"

#include <algorithm>
#include <bit>
#include <utility>

#include <boost/pending/disjoint_sets.hpp>

namespace unblink {
namespace {

// A judgement: gaps are classed at 8, 32, 128, 512 and 2048 frames, which spans real dark times.
constexpr int kGapClasses = 6;

// Penalties are shares of the samples. A judgement: background counts in favour of a partition only
// if most samples have it.
constexpr double kBackgroundPenalty = 0.5;
// Judgements, for the search for the molecules' penalties. Steps shrink more slowly than in
// bisection, so that a wrong step can be made good. A penalty can reach 0.7, and the last step that
// takes effect is 0.023, about one vote in 48.
constexpr int kPenaltySteps = 7;
constexpr double kFirstPenaltyStep = 0.3;
constexpr double kPenaltyStepRatio = 0.6;

using ByGapClass = Eigen::Array<double, kGapClasses, 1>;
using ChainIndex = std::int32_t;

// Classes a blink by the gap since its likeliest earlier candidate, in powers of four.
int GapClass(BlinkIndex blink, std::span<const Blink> blinks, const Candidates& candidates) {
  if (candidates.Earlier(blink).empty()) return kGapClasses - 1;
  const Frame gap = blinks[blink].first - blinks[candidates.Earlier(blink).front()].last;
  const int power = static_cast<int>(std::bit_width(static_cast<unsigned>(std::max(gap, 0)))) / 2;
  return std::clamp(power - 1, 0, kGapClasses - 1);
}

// Chains that share no blink with chains outside the set, so that one thread can choose among them.
class Subproblem {
 public:
  // `gap_class` is kGapClasses for background.
  void Add(const Chain& chain, int gap_class) {
    entries_.push_back({&chain, chain.samples, 0, kNoGroup,
                        static_cast<std::uint8_t>(chain.votes()),
                        static_cast<std::uint8_t>(gap_class)});
  }

  // `chosen` holds each blink's chain, numbered within its subproblem.
  void Begin(std::uint64_t sample, std::span<ChainIndex> chosen) {
    for (ChainIndex i = 0; std::cmp_less(i, entries_.size()); ++i) {
      if ((entries_[i].samples & sample) != 0) Choose(i, chosen);
    }
  }

  // Where the sample differs from the choice so far, their chains fall into groups that share
  // blinks. In each group, the sample's chains are chosen if they score higher.
  void Improve(std::uint64_t sample, int samples, const ByGapClass& penalty,
               std::span<ChainIndex> chosen) {
    // They are listed first and with no branch, which would often be mispredicted.
    rivals_.resize(entries_.size());
    std::size_t count = 0;
    for (ChainIndex i = 0; std::cmp_less(i, entries_.size()); ++i) {
      rivals_[count] = i;
      count += static_cast<std::size_t>((entries_[i].samples & sample) != 0) &
               static_cast<std::size_t>(!entries_[i].is_chosen);
    }
    for (const ChainIndex i : std::span(rivals_).first(count)) {
      for (const BlinkIndex blink : entries_[i].chain->blinks) {
        const ChainIndex group = GroupOf(chosen[blink]);
        entries_[GroupOf(i)].group = group;
      }
    }
    for (const ChainIndex i : disputed_) {
      const Entry& entry = entries_[i];
      const double score =
          entry.votes / static_cast<double>(samples) -
          (entry.gap_class < kGapClasses ? penalty[entry.gap_class] : kBackgroundPenalty);
      entries_[GroupOf(i)].gain += entry.is_chosen ? -score : score;
    }
    for (const ChainIndex i : disputed_) {
      if (entries_[GroupOf(i)].gain > 1e-9 && !std::exchange(entries_[i].is_chosen, false))
        Choose(i, chosen);
    }
    for (const ChainIndex i : disputed_) {
      entries_[i].group = kNoGroup;
      entries_[i].gain = 0;
    }
    disputed_.clear();
  }

  ByGapClass ChosenMolecules() const {
    ByGapClass counts = ByGapClass::Zero();
    for (const Entry& entry : entries_) {
      if (entry.is_chosen && entry.gap_class < kGapClasses) counts[entry.gap_class] += 1;
    }
    return counts;
  }

  void AppendChosen(std::vector<Chain>& chains) const {
    for (const Entry& entry : entries_) {
      if (entry.is_chosen) chains.push_back(*entry.chain);
    }
  }

 private:
  static constexpr ChainIndex kNoGroup = -1;

  struct Entry {
    const Chain* chain;
    std::uint64_t samples;
    double gain;
    ChainIndex group;
    std::uint8_t votes;
    std::uint8_t gap_class;
    bool is_chosen = false;
  };

  void Choose(ChainIndex i, std::span<ChainIndex> chosen) {
    entries_[i].is_chosen = true;
    for (const BlinkIndex blink : entries_[i].chain->blinks) chosen[blink] = i;
  }

  // Disjoint sets of just the chains met, which Boost's cannot reset one by one.
  ChainIndex GroupOf(ChainIndex i) {
    if (entries_[i].group == kNoGroup) disputed_.push_back(entries_[i].group = i);
    while (entries_[i].group != i) i = entries_[i].group = entries_[entries_[i].group].group;
    return i;
  }

  std::vector<Entry> entries_;
  std::vector<ChainIndex> rivals_;  // Those of a sample that are not chosen.
  std::vector<ChainIndex> disputed_;
};

}  // namespace

std::vector<Chain> Consensus(const ChainVotes& votes, std::span<const Blink> blinks,
                             const Candidates& candidates, const LinkWeights& weights,
                             Runner& runner) {
  constexpr std::size_t kBlinksPerTask = 2048;
  const std::vector<Chain> chains = votes.Chains();
  std::vector<Subproblem> subproblems(blinks.size() / kBlinksPerTask + 1);
  ByGapClass target = ByGapClass::Zero();
  {
    boost::disjoint_sets_with_storage<> linked(blinks.size());
    for (const Chain& chain : chains) {
      for (const BlinkIndex blink : chain.blinks.subspan(1))
        linked.union_set(chain.blinks[0], blink);
    }
    std::vector<int> gap_classes(chains.size(), kGapClasses);
    runner.ForEachItem(chains.size(), [&](std::size_t i) {
      if (IsMolecule(chains[i], blinks, weights))
        gap_classes[i] = GapClass(chains[i].blinks.front(), blinks, candidates);
    });
    for (std::size_t i = 0; const Chain& chain : chains) {
      const int gap_class = gap_classes[i++];
      if (gap_class < kGapClasses) target[gap_class] += chain.votes();
      subproblems[linked.find_set(chain.blinks.front()) / kBlinksPerTask].Add(chain, gap_class);
    }
  }
  target = (target / votes.samples()).round();

  // Each penalty steps up while its class has too many molecules, and down while it has too few.
  ByGapClass penalty = ByGapClass::Zero();
  std::vector<ChainIndex> chosen(blinks.size());
  for (int step = 0; step < kPenaltySteps; ++step) {
    runner.ForEach(subproblems.size(), [&](std::size_t i) {
      if (step == 0) subproblems[i].Begin(ChainVotes::BitOf(votes.samples() - 1), chosen);
      for (int sample = 0; sample < votes.samples(); ++sample) {
        runner.CheckCancel();
        subproblems[i].Improve(ChainVotes::BitOf(sample), votes.samples(), penalty, chosen);
      }
    });
    ByGapClass molecules = ByGapClass::Zero();
    for (const Subproblem& subproblem : subproblems) molecules += subproblem.ChosenMolecules();
    penalty += (molecules - target).sign() * kFirstPenaltyStep * std::pow(kPenaltyStepRatio, step);
  }
  std::vector<Chain> consensus;
  for (const Subproblem& subproblem : subproblems) subproblem.AppendChosen(consensus);
  return consensus;
}

}  // namespace unblink
