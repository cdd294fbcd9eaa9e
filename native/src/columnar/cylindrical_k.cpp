#include "columnar/cylindrical_k.h"

#include <algorithm>
#include <cmath>

#include "numerics/parallel_sum.h"

namespace unblink::columnar {

Eigen::ArrayXXd CylindricalK(const Pattern& pattern, const Volume& volume,
                             const SetCovariance& covariance, const Cylinders& cylinders,
                             LagRange lags, Runner& runner) {
  const Radii& radii = cylinders.radii;
  const Radii& reaches = cylinders.reaches;
  const NeighborSearch search(cylinders.basis.Across(pattern), radii.longest / 2);
  const std::vector<double> heights = cylinders.basis.Heights(pattern);
  const auto add_pairs = [&](std::size_t place, Eigen::ArrayXXd& sums) {
    search.ForEachPairFrom(
        place, radii.longest, [&](std::uint32_t i, std::uint32_t j, const Point&, double squared) {
          const double along = std::abs(heights[i] - heights[j]);
          if (along > reaches.longest) return;
          if (!lags.is_everything() && !lags.Holds(pattern.frames[i] - pattern.frames[j])) return;
          const Vector step = PlaceOf(pattern, i) - PlaceOf(pattern, j);
          sums(radii.IndexOf(std::sqrt(squared)), reaches.IndexOf(along)) +=
              EdgeWeight(volume, covariance, step) /
              std::max(volume.slab().Overlap(step.z), 1 / kLargestEdgeWeight);
        });
  };
  Eigen::ArrayXXd sums =
      SumOverItems(heights.size(), radii.steps + 2, reaches.steps + 2, runner, add_pairs);
  for (Eigen::Index i = 1; i < sums.rows(); ++i) sums.row(i) += sums.row(i - 1);
  for (Eigen::Index i = 1; i < sums.cols(); ++i) sums.col(i) += sums.col(i - 1);
  return sums.block(1, 1, radii.steps, reaches.steps) * (volume.size() / CountPairs(pattern, lags));
}

}  // namespace unblink::columnar
