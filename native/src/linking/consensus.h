#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/runner.h"
#include "linking/candidates.h"
#include "linking/chain_votes.h"

namespace unblink {

// The chance that a chain is not a molecule at all.
inline double BackgroundChance(const Chain& chain, std::span<const Blink> blinks,
                               const LinkWeights& weights) {
  return weights.OddsOfBackground(StretchOf(blinks, chain.blinks)).Chance();
}

inline bool IsMolecule(const Chain& chain, std::span<const Blink> blinks,
                       const LinkWeights& weights) {
  return BackgroundChance(chain, blinks, weights) <= 0.5;
}

// Pieces one partition together from the samples, to hold the chains that occur most often.
//
// The single most likely partition merges too much where molecules crowd. Counting votes favours
// splitting instead, so each molecule pays a penalty (a Lagrange multiplier), set to leave as many
// molecules as the samples have. The penalty depends on how soon after a neighbour the molecule
// begins: with a single penalty, all uncertain short gaps would be linked and all long ones cut,
// which distorts the clustering.
std::vector<Chain> Consensus(const ChainVotes& votes, std::span<const Blink> blinks,
                             const Candidates& candidates, const LinkWeights& weights,
                             Runner& runner);

}  // namespace unblink
