#include "linking/residual_blinking.h"

#include <algorithm>

#include "geometry/neighbor_search.h"
#include "numerics/parallel_sum.h"

namespace unblink {
namespace {

// A judgement: molecules have few neighbours, so the lag bins are wide.
constexpr double kResidualBinGrowth = 2.5;
// A judgement: the reference lags hold at least one in so many of all pairs, however long the
// blinking lasts. Fewer would make the reference noisy.
constexpr double kPairsPerReferencePair = 3;

}  // namespace

NeighborsByLag CountNeighborsByLag(const Recording& recording, std::span<const Site> sites,
                                   double radius, double long_lag, Runner& runner) {
  const LagBins bins(recording.last_frame - recording.first_frame, kResidualBinGrowth);
  const NeighborSearch search(sites, radius);
  const auto add_later = [&](std::size_t i, Eigen::ArrayXXd& sums) {
    search.ForEachWithin(sites[i], radius, [&](std::uint32_t j, double) {
      const Frame lag = sites[j].frame - sites[i].frame;
      if (lag > 0) sums(bins.Of(lag)) += 1;
    });
  };
  const Eigen::ArrayXd observed = SumOverItems(sites.size(), bins.size(), 1, runner, add_later);

  std::vector<Frame> frames;
  frames.reserve(sites.size());
  for (const Site& site : sites) frames.push_back(site.frame);
  SortFrames(frames);
  const Eigen::ArrayXd pairs = bins.CountPairs(frames);
  // The number of bins, from the longest lags down, that serve as the reference.
  Eigen::Index reference = 1;
  while (reference < bins.size() &&
         (bins.first(bins.size() - reference - 1) >= long_lag ||
          pairs.tail(reference).sum() < pairs.sum() / kPairsPerReferencePair)) {
    ++reference;
  }
  return {bins, observed,
          pairs * observed.tail(reference).sum() / std::max(pairs.tail(reference).sum(), 1.0)};
}

}  // namespace unblink
