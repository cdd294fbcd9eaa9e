#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/runner.h"
#include "blinking/candidates.h"
#include "blinking/partition.h"

namespace unblink {

// A partition as chains: each blink's successor, and whether it begins a chain.
struct Chains {
  explicit Chains(const Partition& partition);

  // The chance that the chain beginning at `head` is not a molecule at all.
  double BackgroundChance(BlinkIndex head, const LinkWeights& weights) const {
    return next[head] == kNoBlink ? weights.BackgroundChanceIfAlone(head) : 0;
  }
  bool BeginsMolecule(BlinkIndex blink, const LinkWeights& weights) const {
    return votes[blink] > 0 && BackgroundChance(blink, weights) <= 0.5;
  }

  std::vector<BlinkIndex> next;
  // For a head, in how many samples its chain occurs exactly; 0 for other blinks.
  std::vector<std::uint8_t> votes;
};

// Pieces one partition together from up to 255 samples, to hold the chains that occur most often.
//
// The single most likely partition merges too much where molecules crowd. Counting votes favours
// splitting instead, so each molecule pays a price, set to leave as many as the samples have.
// The price depends on how soon after a neighbour the molecule begins: with one price, all doubtful
// short gaps would be linked and all long ones cut, which distorts the clustering.
Chains Consensus(std::vector<Chains> samples, std::span<const Blink> blinks,
                 const Candidates& candidates, const LinkWeights& weights, Runner& runner);

}  // namespace unblink
