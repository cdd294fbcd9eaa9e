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
  double background = 0;  // In localizations.
  // Over the chains that could be background, with b the chance that one is: the sums of b^2, of
  // b (1 - b) and of (1 - b)^2.
  Eigen::Array3d background_doubt = Eigen::Array3d::Zero();
  double scatter = 0;  // Squared distances from the centres of bursts, over the stated variances.
  double repeats = 0;  // Localizations beyond each burst's first.
  // Of the stated variance of the error that a burst shares.
  double shared_score = 0;
  double shared_information = 0;
  // The blinks that are whole runs, in molecules with more than one. There is a row for each kind
  // of blink, and a column for each ErrorKind.
  Eigen::Array<double, 2, kErrorKinds> whole_runs = Eigen::Array<double, 2, kErrorKinds>::Zero();

  // Adds a multiple of `other`.
  void Add(const Tally& other, double factor = 1);
};

Tally Mean(const std::vector<Tally>& tallies);

// Tallies of partitions that are put together from strips of different ones, `copies` times as many
// as were drawn. Far parts of a field are independent, so these show how a tally varies as well as
// more draws would. `strips` holds those of each draw.
std::vector<Tally> Recombined(const std::vector<std::vector<Tally>>& strips, std::size_t copies);

// A partition in which each chain has been drawn to be a molecule or background.
struct Draw {
  Tally tally;
  std::vector<Tally> strips;                // Of the field, which add up to it.
  std::vector<std::uint8_t> is_background;  // For each blink that is a head.
};

struct TallyDetail {
  bool with_odds = false;     // Adds the odds of the links, which take as long as the rest.
  bool is_for_refit = false;  // In a large table, takes gaps and errors from a part of the field.
};

struct TallySettings {
  const LagBins& bins;
  const PositionErrors& errors;
  TallyDetail detail;
  std::uint64_t seed = 0;
  std::uint64_t sweep = 0;
};

Draw TallyPartition(const Recording& recording, const Partition& partition,
                    const LinkWeights& weights, const TallySettings& settings, Runner& runner);

}  // namespace unblink
