#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include <Eigen/Core>

#include "data/localizations.h"

namespace unblink {

// Bins of frame lags from 1 to `longest`: single lags at first, then ever wider by `growth`.
class LagBins {
 public:
  LagBins(Frame longest, double growth);

  Eigen::Index size() const { return static_cast<Eigen::Index>(edges_.size()) - 1; }
  // The first lag of a bin. That of bin size() is one past the longest lag.
  Frame first(Eigen::Index bin) const { return edges_[bin]; }
  double width(Eigen::Index bin) const { return first(bin + 1) - first(bin); }
  double centre(Eigen::Index bin) const { return first(bin) + (width(bin) - 1) / 2; }

  // For lags from 1. Gives size() past the longest.
  Eigen::Index Of(Frame lag) const {
    if (static_cast<std::size_t>(lag) < bin_of_lag_.size()) return bin_of_lag_[lag];
    return std::ranges::upper_bound(edges_, lag) - edges_.begin() - 1;
  }

  // How many of all pairs of these frames, which are sorted, fall in each bin.
  Eigen::ArrayXd CountPairs(std::span<const Frame> frames) const;

 private:
  std::vector<Frame> edges_;
  std::vector<std::uint8_t> bin_of_lag_;
};

}  // namespace unblink
