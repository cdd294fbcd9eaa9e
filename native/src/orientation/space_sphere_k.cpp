#include "orientation/space_sphere_k.h"

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

namespace unblink {
namespace {

using Grid = SpaceSphereGrid;

struct WeightedOrientation {
  Orientation orientation;
  double weight = 0;
};

// In bands of z, and then by azimuth, so that every so many of them are an even sample.
std::vector<WeightedOrientation> InBands(std::span<const OrientedPoint> points,
                                         const std::vector<double>& weights,
                                         const OrientationSpace& space) {
  constexpr double kBandsPerUnit = 8;
  std::vector<std::pair<double, std::size_t>> order;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Orientation u = space.Canonical(points[i].orientation);
    order.emplace_back(std::floor(kBandsPerUnit * u.z()) * 2 * kHalfTurn + AzimuthOf(u), i);
  }
  std::ranges::sort(order);
  std::vector<WeightedOrientation> sorted;
  sorted.reserve(order.size());
  for (const auto& [key, i] : order) sorted.push_back({points[i].orientation, weights[i]});
  return sorted;
}

// The sum over ordered pairs of their weights' product, within each step of the angle. All pairs
// count, however far apart, so in a large pattern only some points serve as the first of a pair.
Eigen::ArrayXd SumsOverAngles(const std::vector<WeightedOrientation>& all,
                              const OrientationSpace& space, const Grid& grid, Runner& runner) {
  constexpr std::size_t kMostForAllPairs = 5000;  // These take some tens of milliseconds.
  const std::size_t count = all.size();
  const bool takes_all = count <= kMostForAllPairs;
  const std::size_t firsts =
      takes_all ? count
                : std::max<std::size_t>(kMostForAllPairs * kMostForAllPairs / 2 / count, 500);
  Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(Grid::kAngles);
  for (std::size_t turn = 0; turn < firsts; ++turn) {
    runner.CheckCancel();
    const std::size_t first = (2 * turn + 1) * count / (2 * firsts);
    const WeightedOrientation& own = all[first];
    for (std::size_t other = takes_all ? first + 1 : 0; other < count; ++other) {
      const double cosine = space.Cosine(own.orientation, all[other].orientation);
      if (grid.Holds(cosine) && other != first)
        sums[grid.ColumnOf(cosine)] += own.weight * all[other].weight;
    }
  }
  return sums * (takes_all ? 2 : static_cast<double>(count) / static_cast<double>(firsts));
}

}  // namespace

SpaceSphereGrid::SpaceSphereGrid(double longest, double widest)
    : longest_(longest), widest_(widest), rows_per_nm_(kDistances / longest) {
  // The margin keeps an angle of just so many steps from being rounded past them.
  constexpr double kMargin = 1e-12;
  for (int column = 0; column < kAngles; ++column)
    cosines_[column] = std::cos(widest * (column + 1) / kAngles) - kMargin;
  slots_per_cosine_ = kSlots / (1 - cosines_.back());
  std::uint8_t column = 0;
  for (int slot = 1; slot <= kSlots; ++slot) {
    while (1 - (slot - 1) / slots_per_cosine_ < cosines_[column]) ++column;
    first_columns_[slot] = column;
  }
}

Eigen::ArrayXd SpaceSphereGrid::Distances() const {
  return Eigen::ArrayXd::LinSpaced(kDistances, longest_ / kDistances, longest_);
}

Eigen::ArrayXd SpaceSphereGrid::Angles() const {
  return Eigen::ArrayXd::LinSpaced(kAngles, widest_ / kAngles, widest_);
}

Eigen::ArrayXXd Accumulated(Eigen::ArrayXXd sums) {
  for (Eigen::Index row = 1; row < sums.rows(); ++row) sums.row(row) += sums.row(row - 1);
  for (Eigen::Index column = 1; column < sums.cols(); ++column)
    sums.col(column) += sums.col(column - 1);
  return sums;
}

double ScaleOfK(std::span<const OrientedPoint> points, const OrientedDomain& domain) {
  const double count = std::max(static_cast<double>(points.size()), 1.0);
  return 2 * domain.space.Measure() * std::pow(domain.window.Volume() / count, 2) /
         domain.ShareOfPairs(points);
}

SpaceSphereEstimate EstimateSpaceSphereK(std::span<const OrientedPoint> points,
                                         const OrientedDomain& domain, const OrientationLaw& law,
                                         const SpaceSphereGrid& grid, Runner& runner) {
  const OrientationSpace& space = domain.space;
  const OrientationDensity density(law, space);
  std::vector<double> weights;
  weights.reserve(points.size());
  for (const OrientedPoint& point : points)
    weights.push_back(1 / (space.Measure() * density.At(point.orientation)));

  Eigen::ArrayXXd joint = Eigen::ArrayXXd::Zero(Grid::kDistances, Grid::kAngles);
  Eigen::ArrayXXd pairs = joint;
  Eigen::ArrayXd of_places = Eigen::ArrayXd::Zero(Grid::kDistances);
  domain.ForEachPair(
      points, grid.longest(), runner, [&](std::uint32_t a, std::uint32_t b, double distance) {
        const int row = grid.RowOf(distance);
        const double correction = 1 / domain.OverlapOf(points[a], points[b]);
        of_places[row] += correction;
        const double cosine = space.Cosine(points[a].orientation, points[b].orientation);
        if (!grid.Holds(cosine)) return;
        const int column = grid.ColumnOf(cosine);
        joint(row, column) += correction * weights[a] * weights[b];
        ++pairs(row, column);
      });
  const Eigen::ArrayXd of_angles =
      SumsOverAngles(InBands(points, weights, space), space, grid, runner);
  const double scale = ScaleOfK(points, domain);
  const double count = std::max(static_cast<double>(points.size()), 1.0);
  return {scale * Accumulated(joint), scale / space.Measure() * Accumulated(of_places),
          space.Measure() / (count * count) * Accumulated(of_angles), pairs};
}

}  // namespace unblink
