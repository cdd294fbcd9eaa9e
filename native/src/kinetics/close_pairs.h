#pragma once

#include <Eigen/Core>

#include "base/runner.h"
#include "data/lag_bins.h"
#include "data/recording.h"
#include "kinetics/precision.h"

namespace unblink {

// Pairs of localizations by frame lag, each weighted by exp(-d^2 / 2 variance). They are kept apart
// for blocks of the field with equally many localizations, whose spread gives the errors.
struct ClosePairs {
  LagBins bins;
  Eigen::ArrayXXd weight;  // A row for each bin, a column for each block.
  // The weight of the pairs two frames apart that also have a localization between them.
  Eigen::ArrayXd unbroken;
  Eigen::ArrayXd block_share;  // Of all localizations.
  Eigen::ArrayXd all_pairs;    // Near or far, unweighted, by bin.
  double repeat_weight = 0;    // The mean weight of a pair from one molecule.
  double uniform_weight = 0;   // That of a pair spread evenly over the window.
};

// With a `stride`, the sums are estimated from the pairs of one in so many localizations.
ClosePairs CountClosePairs(const Recording& recording, const Precision& precision, Runner& runner,
                           std::size_t stride = 1);

}  // namespace unblink
