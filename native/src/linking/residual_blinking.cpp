#include "linking/residual_blinking.h"

#include <algorithm>

#include "geometry/neighbor_search.h"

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
  constexpr std::size_t kParts = 64;
  const LagBins bins(recording.last_frame - recording.first_frame, kResidualBinGrowth);
  const NeighborSearch search(sites, radius);
  Eigen::ArrayXXd by_part = Eigen::ArrayXXd::Zero(bins.size(), kParts);
  runner.ForEach(kParts, [&](std::size_t part) {
    for (std::size_t i = sites.size() * part / kParts; i < sites.size() * (part + 1) / kParts;
         ++i) {
      search.ForEachWithin(sites[i], radius, [&](std::uint32_t j, double) {
        const Frame lag = sites[j].frame - sites[i].frame;
        if (lag > 0) by_part(bins.Of(lag), static_cast<Eigen::Index>(part)) += 1;
      });
    }
  });
  const Eigen::ArrayXd observed = by_part.rowwise().sum();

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
