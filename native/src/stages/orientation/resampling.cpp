#include "stages/orientation/resampling.h"

#include <algorithm>
#include <numeric>

#include "numerics/statistics.h"

namespace unblink {

TestedFunction PartOfTest(const Eigen::ArrayXXd& curves, const Envelope& envelope,
                          Eigen::Index first, Eigen::Index rows) {
  Eigen::ArrayXd medians(rows);
  for (Eigen::Index row = 0; row < rows; ++row) {
    const Eigen::ArrayXd values = curves.row(first + row);
    medians[row] = Quantile({values.begin() + 1, values.end()}, 0.5);
  }
  return {curves.col(0).segment(first, rows), medians, envelope.low.segment(first, rows),
          envelope.high.segment(first, rows)};
}

PValue PValueOf(const Envelope& envelope, CurveOrder order) {
  return {envelope.p_value,
          order == CurveOrder::kRank ? envelope.lowest_p_value : envelope.p_value};
}

Tiles::Tiles(std::span<const OrientedPoint> points, int dimensions) : of_point(points.size()) {
  // Judgements. More tiles give a steadier interval, and larger ones allow for wider domains.
  constexpr double kFewestAcross = 3;
  constexpr double kMostAcross = 6;
  constexpr double kFewestInTile = 10;
  const auto total = std::ssize(points);
  const auto across = static_cast<Eigen::Index>(std::clamp(
      std::sqrt(static_cast<double>(total) / kFewestInTile), kFewestAcross, kMostAcross));
  count = across * across;
  std::vector<std::size_t> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return points[i].x; });
  for (Eigen::Index strip = 0; dimensions > 1 && strip < across; ++strip) {
    std::ranges::stable_sort(order.begin() + total * strip / across,
                             order.begin() + total * (strip + 1) / across, {},
                             [&](std::size_t i) { return points[i].y; });
  }
  for (Eigen::Index tile = 0; tile < count; ++tile) {
    for (auto place = total * tile / count; place < total * (tile + 1) / count; ++place)
      of_point[order[place]] = tile;
  }
}

Eigen::VectorXd Tiles::Resample(std::uint64_t seed, std::uint64_t index) const {
  Random random = RandomStream(seed, Stream::kOrientationBootstrap, {index});
  Eigen::VectorXd times = Eigen::VectorXd::Zero(count);
  for (Eigen::Index draw = 0; draw < count; ++draw)
    ++times[static_cast<Eigen::Index>(Uniform(random) * static_cast<double>(count))];
  return times;
}

double StandardDeviation(std::span<const double> values) {
  const auto count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  double sum = 0;
  for (const double value : values) sum += (value - mean) * (value - mean);
  return std::sqrt(sum / std::max(count - 1, 1.0));
}

}  // namespace unblink
