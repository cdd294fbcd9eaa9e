#include "summary/translation_sums.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "base/wide_vectors.h"
#include "numerics/parallel_sum.h"

namespace unblink {
namespace {

constexpr int kColumns = 4;

// Pairs are listed first and then weighed together, in the processor's vector registers.
class TranslationPairs {
 public:
  TranslationPairs(const Pattern& pattern, const NeighborSearch& search,
                   const ObservedRegion& observed, const Radii& radii, LagRange lags,
                   bool weighs_edges = true)
      : search_(search),
        observed_(observed),
        radii_(radii),
        lags_(lags),
        weighs_edges_(weighs_edges) {
    const auto points = search.points();
    const auto indices = search.indices();
    const auto fill = [&](auto& values, const auto& value_at) {
      values.resize(points.size() + kBlock);
      for (std::size_t place = 0; place < points.size(); ++place) values[place] = value_at(place);
    };
    fill(x_, [&](std::size_t place) { return points[place].x; });
    fill(y_, [&](std::size_t place) { return points[place].y; });
    if (observed.depth())
      fill(z_, [&](std::size_t place) { return pattern.depths[indices[place]]; });
    if (!lags.is_everything())
      fill(frames_, [&](std::size_t place) { return pattern.frames[indices[place]]; });
    if (!pattern.weights.empty())
      fill(weights_, [&](std::size_t place) { return pattern.weights[indices[place]]; });
  }

  void AddFrom(std::size_t begin, std::size_t end, Eigen::ArrayXXd& sums) const {
    Batch batch;
    for (std::size_t place = begin; place < end; ++place) {
      const Centre centre{{x_[place], y_[place]},
                          z_.empty() ? 0 : z_[place],
                          frames_.empty() ? 0 : frames_[place],
                          weights_.empty() ? 1 : weights_[place]};
      search_.ForEachRunAfter(place, radii_.longest, [&](std::size_t other, std::size_t stop) {
        AddRun(centre, other, stop, batch, sums);
      });
    }
    Add(batch, sums);
  }

  // The pairs with some points of another pattern, which are moved by `shift`.
  void AddAround(const Pattern& others, const Point& shift, std::size_t begin, std::size_t end,
                 Eigen::ArrayXXd& sums) const {
    Batch batch;
    for (std::size_t i = begin; i < end; ++i) {
      const Centre centre{{others.points[i].x + shift.x, others.points[i].y + shift.y},
                          z_.empty() ? 0 : others.depths[i]};
      search_.ForEachRunAround(centre, radii_.longest, [&](std::size_t other, std::size_t stop) {
        AddRun(centre, other, stop, batch, sums);
      });
    }
    Add(batch, sums);
  }

 private:
  static constexpr std::size_t kBlock = 16;
  static constexpr std::size_t kBatchSize = 512;

  struct Centre : Point {
    double z = 0;
    Frame frame = 0;
    double weight = 1;
  };
  struct Batch {
    std::size_t count = 0;
    std::array<double, kBatchSize> dx;
    std::array<double, kBatchSize> dy;
    std::array<double, kBatchSize> dz;
    std::array<Frame, kBatchSize> lag;
    std::array<double, kBatchSize> weight;
  };

  void AddRun(const Centre& centre, std::size_t first, std::size_t stop, Batch& batch,
              Eigen::ArrayXXd& sums) const {
    for (; first < stop; first += kBlock) {
      ListBlock(centre, first, batch);
      batch.count += std::min(stop - first, kBlock);
      if (batch.count > kBatchSize - kBlock) Add(batch, sums);
    }
  }

  // Always a whole block, since the end of a shorter loop would be mispredicted.
  void ListBlock(const Centre& centre, std::size_t first, Batch& batch) const {
    const auto list = [&](const auto& values, auto own, auto& listed, const auto& combine) {
      std::array<std::ranges::range_value_t<decltype(values)>, kBlock> block;
      for (std::size_t i = 0; i < kBlock; ++i) block[i] = combine(values[first + i], own);
      for (std::size_t i = 0; i < kBlock; ++i) listed[batch.count + i] = block[i];
    };
    list(x_, centre.x, batch.dx, std::minus());
    list(y_, centre.y, batch.dy, std::minus());
    if (!z_.empty()) list(z_, centre.z, batch.dz, std::minus());
    if (!frames_.empty()) list(frames_, centre.frame, batch.lag, std::minus());
    if (!weights_.empty()) list(weights_, centre.weight, batch.weight, std::multiplies());
  }

  // Pairs that do not count go to the row beyond the last radius.
  void FindRows(const Batch& batch, std::size_t count, std::array<int, kBatchSize>& rows) const {
    const Radii radii = radii_;
    const LagRange lags = lags_;
    const auto beyond = static_cast<int>(radii.steps + 1);
    const auto lateral = [&](std::size_t i) {
      return batch.dx[i] * batch.dx[i] + batch.dy[i] * batch.dy[i];
    };
    const std::optional<DepthView> depth = observed_.depth();
    if (depth) {
      for (std::size_t i = 0; i < count; ++i) {
        rows[i] = static_cast<int>(
            radii.IndexOf(std::sqrt(depth->SquaredDistance(lateral(i), batch.dz[i]))));
      }
    } else {
      for (std::size_t i = 0; i < count; ++i)
        rows[i] = static_cast<int>(radii.IndexOf(std::sqrt(lateral(i))));
    }
    for (std::size_t i = 0, end = frames_.empty() ? 0 : count; i < end; ++i)
      rows[i] = std::max(rows[i], lags.Holds(batch.lag[i]) ? 0 : beyond);
  }

  void Add(Batch& batch, Eigen::ArrayXXd& sums) const {
    const std::size_t count = std::exchange(batch.count, 0);
    const auto beyond = static_cast<int>(radii_.steps + 1);
    const std::optional<DepthView> depth = observed_.depth();
    std::array<int, kBatchSize> rows;
    FindRows(batch, count, rows);

    const Region& region = observed_.region();
    std::array<double, kBatchSize> weights;
    if (!weighs_edges_) {
      std::fill_n(weights.begin(), count, region.area());
    } else if (region.is_rectangle()) {
      const Rectangle box = region.box();
      for (std::size_t i = 0; i < count; ++i)
        weights[i] = SharedArea(box, batch.dx[i], batch.dy[i]);
    } else {
      for (std::size_t i = 0; i < count; ++i)
        weights[i] = rows[i] < beyond ? observed_.covariance().At(batch.dx[i], batch.dy[i]) : 0;
    }
    const double area = region.area();
    const double least = area / kLargestEdgeWeight;
    for (std::size_t i = 0; i < count; ++i) weights[i] = area / std::max(weights[i], least);
    for (std::size_t i = 0, end = weights_.empty() ? 0 : count; i < end; ++i)
      weights[i] *= batch.weight[i];
    for (std::size_t i = 0; depth && i < count; ++i) {
      if (rows[i] < beyond) weights[i] *= depth->PairWeight(batch.dz[i]);
    }
    // Pairs take the columns in turn, so that one need not wait for the sum of the last.
    std::size_t i = 0;
    for (; i + kColumns <= count; i += kColumns) {
      for (int column = 0; column < kColumns; ++column)
        sums(rows[i + column], column) += weights[i + column];
    }
    for (; i < count; ++i) sums(rows[i], 0) += weights[i];
  }

  const NeighborSearch& search_;
  const ObservedRegion& observed_;
  Radii radii_;
  LagRange lags_;
  bool weighs_edges_;
  // In the search's order, with a block to spare. The last three are empty if they do not matter.
  std::vector<double> x_;
  std::vector<double> y_;
  std::vector<double> z_;
  std::vector<Frame> frames_;
  std::vector<double> weights_;
};

}  // namespace

Eigen::ArrayXd TranslationSums(const Pattern& pattern, const NeighborSearch& search,
                               const ObservedRegion& observed, const Radii& radii, LagRange lags,
                               Runner& runner) {
  const TranslationPairs pairs(pattern, search, observed, radii, lags);
  return SumOverRanges(pattern.points.size(), radii.steps + 2, kColumns, runner,
                       [&](std::size_t begin, std::size_t end, Eigen::ArrayXXd& sums) {
                         WithWideVectors([&] { pairs.AddFrom(begin, end, sums); });
                       })
      .rowwise()
      .sum();
}

Eigen::ArrayXXd CrossSums(const Pattern& pattern, const NeighborSearch& search,
                          const Pattern& others, std::span<const Point> shifts,
                          const ObservedRegion& observed, const Radii& radii, Runner& runner) {
  const TranslationPairs pairs(pattern, search, observed, radii, {}, shifts.empty());
  const auto sum = [&](const Point& shift) -> Eigen::ArrayXd {
    return SumOverRanges(
               others.points.size(), radii.steps + 2, kColumns, runner,
               [&](std::size_t begin, std::size_t end, Eigen::ArrayXXd& sums) {
                 WithWideVectors([&] { pairs.AddAround(others, shift, begin, end, sums); });
               })
        .topRows(radii.steps + 1)
        .rowwise()
        .sum();
  };
  if (shifts.empty()) return sum({});
  Eigen::ArrayXXd sums(radii.steps + 1, shifts.size());
  runner.RunStage("Shifting one colour", shifts.size(),
                  [&](std::size_t i) { sums.col(static_cast<Eigen::Index>(i)) = sum(shifts[i]); });
  return sums;
}

}  // namespace unblink
