#include "data/lag_bins.h"

namespace unblink {

LagBins::LagBins(Frame longest, double growth) : edges_{1} {
  constexpr std::size_t kLongestLookup = 131072;
  while (edges_.back() <= longest) {
    const double next = std::max(edges_.back() + 1.0, edges_.back() * growth);
    edges_.push_back(static_cast<Frame>(std::min(next, longest + 1.0)));
  }
  for (Eigen::Index bin = 0; bin < size(); ++bin) {
    bin_of_lag_.resize(std::min<std::size_t>(first(bin + 1), kLongestLookup),
                       static_cast<std::uint8_t>(bin));
  }
}

Eigen::ArrayXd LagBins::CountPairs(std::span<const Frame> frames) const {
  // Each frame that occurs, and how many of `frames` come before it.
  std::vector<Frame> distinct;
  std::vector<double> before;
  for (std::size_t i = 0; i < frames.size(); ++i) {
    if (i > 0 && frames[i] == frames[i - 1]) continue;
    distinct.push_back(frames[i]);
    before.push_back(static_cast<double>(i));
  }
  before.push_back(static_cast<double>(frames.size()));

  Eigen::ArrayXd at_least = Eigen::ArrayXd::Zero(size() + 1);
  for (Eigen::Index bin = 0; bin <= size(); ++bin) {
    for (std::size_t early = 0, late = 0; early < distinct.size(); ++early) {
      while (late < distinct.size() && distinct[late] - distinct[early] < first(bin)) ++late;
      at_least[bin] += (before[early + 1] - before[early]) * (before.back() - before[late]);
    }
  }
  return at_least.head(size()) - at_least.tail(size());
}

}  // namespace unblink
