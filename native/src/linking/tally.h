#pragma once

#include <cstdint>
#include <vector>

#include "kinetics/trace_fit.h"
#include "linking/link_weights.h"
#include "linking/local_density.h"
#include "linking/partition.h"

namespace unblink {

// What the parameters need from one partition, or the mean of that over several.
struct Tally {
  explicit Tally(const LagBins& bins) : gaps(bins) {}

  GapCounts gaps;
  double molecules = 0;
  double background = 0;
  double scatter = 0;  // Squared distances from molecules' centres, over the stated variances.
  double repeats = 0;  // Localizations beyond each molecule's first.
  // By kind of blink, in molecules with more than one.
  Eigen::Array2d blinks = Eigen::Array2d::Zero();
  Eigen::Array2d strays = Eigen::Array2d::Zero();

  Tally& operator+=(const Tally& other);
};

Tally Mean(const std::vector<Tally>& tallies);

// A partition in which each lone localization has been drawn to be a molecule or background.
struct Draw {
  Tally tally;
  std::vector<std::uint8_t> is_background;  // For each blink.
};

// `with_odds` adds the odds of the links. They take as long as the rest of the tally, and only a
// choice of dark states needs them.
Draw TallyPartition(const Recording& recording, std::span<const Blink> blinks,
                    const Partition& partition, const LinkWeights& weights, const LagBins& bins,
                    bool with_odds, std::uint64_t seed, std::uint64_t sweep, Runner& runner);

}  // namespace unblink
