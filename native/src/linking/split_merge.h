#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "base/random.h"
#include "linking/link_weights.h"
#include "linking/partition.h"

namespace unblink {

// Splits a molecule in two whose blinks may alternate, or merges two such. Where a label returns
// many times, moving single blinks or tails would take very long to do either. This is a
// split-merge move with sequential allocation, which leaves the distribution of
// partitions unchanged.
class SplitMerge {
 public:
  SplitMerge(Partition& partition, const LinkWeights& weights, Random& random)
      : partition_(partition), weights_(weights), random_(random) {}

  // Proposes to part the two blinks if they are of one molecule, and otherwise to join them. They
  // must have been chosen with no regard to the partition.
  void Try(BlinkIndex a, BlinkIndex b);

 private:
  // Lists the blinks of both chains in time order. False if two of them overlap.
  bool Gather(BlinkIndex head, BlinkIndex other_head);
  // Goes through the blinks, and gives each to the side of one of the anchors: at random if `draws`
  // is set, and otherwise as it is now. Returns the log of the chance of drawing that.
  double Allocate(const std::array<BlinkIndex, 2>& anchors, bool draws);
  double LogLikelihood(const std::vector<BlinkIndex>& chain) const;
  void MakeChain(const std::vector<BlinkIndex>& chain);

  Partition& partition_;
  const LinkWeights& weights_;
  Random& random_;
  std::vector<BlinkIndex> together_;
  std::array<std::vector<BlinkIndex>, 2> sides_;
};

}  // namespace unblink
