#include "summary/envelope.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <vector>

namespace unblink {
namespace {

using Eigen::Index;
using Ranks = std::vector<Index>;

// For each curve and row: how many curves are at least as extreme there, on its nearer side.
std::vector<Ranks> PointwiseRanks(const Eigen::ArrayXXd& curves) {
  std::vector<Ranks> ranks(curves.cols());
  std::vector<std::pair<double, Index>> sorted(curves.cols());
  for (Index row = 0; row < curves.rows(); ++row) {
    if (curves.row(row).isNaN().any()) continue;
    for (Index i = 0; i < curves.cols(); ++i) sorted[i] = {curves(row, i), i};
    std::ranges::sort(sorted);
    for (Index begin = 0, end = 0; begin < curves.cols(); begin = end) {
      while (end < curves.cols() && sorted[end].first == sorted[begin].first) ++end;
      for (Index i = begin; i < end; ++i)
        ranks[sorted[i].second].push_back(std::min(end, curves.cols() - begin));
    }
  }
  return ranks;
}

}  // namespace

Envelope GlobalEnvelope(const Eigen::ArrayXXd& curves, CurveOrder order, double level) {
  // Comparing sorted ranks from the lowest on is the extreme rank length order.
  std::vector<Ranks> ranks = PointwiseRanks(curves);
  for (Ranks& of_curve : ranks) {
    std::ranges::sort(of_curve);
    if (order == CurveOrder::kRank) of_curve.resize(std::min<std::size_t>(of_curve.size(), 1));
  }
  std::vector<Ranks> sorted = ranks;
  std::ranges::sort(sorted);
  const auto count = static_cast<double>(ranks.size());
  const Ranks& critical = sorted[static_cast<std::size_t>(level * count + 1e-9)];

  constexpr double kFar = std::numeric_limits<double>::infinity();
  Envelope envelope{
      Eigen::ArrayXd::Constant(curves.rows(), kFar), Eigen::ArrayXd::Constant(curves.rows(), -kFar),
      static_cast<double>(std::ranges::upper_bound(sorted, ranks.front()) - sorted.begin()) / count,
      static_cast<double>(std::ranges::lower_bound(sorted, ranks.front()) - sorted.begin()) /
          count};
  for (Index i = 0; i < curves.cols(); ++i) {
    if (ranks[i] < critical) continue;
    envelope.low = envelope.low.min(curves.col(i));
    envelope.high = envelope.high.max(curves.col(i));
  }
  const auto unusable = curves.isNaN().rowwise().any().eval();
  envelope.low = unusable.select(std::numeric_limits<double>::quiet_NaN(), envelope.low);
  envelope.high = unusable.select(std::numeric_limits<double>::quiet_NaN(), envelope.high);
  return envelope;
}

}  // namespace unblink
