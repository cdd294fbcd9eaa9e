#include "geometry/density_map.h"

#include <algorithm>
#include <utility>

namespace unblink {

DensityMap::DensityMap(RegionGrid grid, const RegionGrid::Map& densities, double scale)
    : grid_(std::move(grid)), scale_(scale) {
  // Judgements. So many levels follow any histogram of densities, and the floor keeps a stray point
  // from being impossible.
  constexpr std::size_t kLevels = 20;
  constexpr double kLeastDensity = 1e-3;
  const RegionGrid::Map shares = grid_.areas() / grid_.areas().sum();
  relative_ = (densities / (shares * densities).sum()).max(kLeastDensity);
  peak_ = (shares > 0).select(relative_, 0).maxCoeff();
  relative_ = relative_.min(peak_);
  variance_ = (shares * (relative_ - 1).square()).sum();

  std::vector<std::pair<double, double>> nodes;
  for (Eigen::Index i = 0; i < shares.size(); ++i) {
    if (shares(i) > 0) nodes.emplace_back(relative_(i), shares(i) * kLevels);
  }
  std::ranges::sort(nodes);
  levels_.resize(kLevels);
  for (double begin = 0; const auto& [density, width] : nodes) {
    const double end = begin + width;
    for (auto level = static_cast<std::size_t>(begin);
         level < kLevels && static_cast<double>(level) < end; ++level) {
      const auto from = static_cast<double>(level);
      levels_[level] += density * (std::min(end, from + 1) - std::max(begin, from));
    }
    begin = end;
  }
}

}  // namespace unblink
