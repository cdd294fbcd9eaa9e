#pragma once

#include <span>

#include <Eigen/Core>

#include "base/runner.h"
#include "data/lag_bins.h"
#include "linking/local_density.h"

namespace unblink {

// How often two points are neighbours, by the lag between them, relative to points far apart in
// time. True molecules give 1 at every lag; leftover repeats give more, and wrong merges less.
struct NeighborsByLag {
  LagBins bins;
  Eigen::ArrayXd observed;
  Eigen::ArrayXd expected;  // If being neighbours had nothing to do with time.
};

// Lags from `long_lag` on are taken to be free of blinking.
NeighborsByLag CountNeighborsByLag(const Recording& recording, std::span<const Site> sites,
                                   double radius, double long_lag, Runner& runner);

}  // namespace unblink
