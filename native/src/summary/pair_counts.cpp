#include "summary/pair_counts.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <utility>

#include "base/wide_vectors.h"

namespace unblink {
namespace {

// As in spatstat: a pair across a sliver of the region must not outweigh all others.
constexpr double kLargestWeight = 100;

double CountPairs(const Pattern& pattern, LagRange lags) {
  const auto count = static_cast<double>(pattern.points.size());
  if (lags.is_everything()) return count * (count - 1) / 2;
  std::vector<Frame> frames = pattern.frames;
  if (!std::ranges::is_sorted(frames)) SortFrames(frames);
  const auto at_least = [&](Frame lag) {
    double pairs = 0;
    for (std::size_t early = 0, late = 0; early < frames.size(); ++early) {
      while (late < frames.size() && (late <= early || frames[late] - frames[early] < lag)) ++late;
      pairs += static_cast<double>(frames.size() - late);
    }
    return pairs;
  };
  return at_least(lags.shortest) - at_least(lags.longest + 1);
}

bool IsWithin(Frame lag, LagRange lags) { return lag >= lags.shortest && lag <= lags.longest; }

// Pairs are listed first and then weighed together, in the processor's vector registers.
class TranslationPairs {
 public:
  TranslationPairs(const Pattern& pattern, const NeighborSearch& search,
                   const ObservedRegion& observed, const Radii& radii, LagRange lags)
      : search_(search), observed_(observed), radii_(radii), lags_(lags) {
    if (lags.is_everything() && pattern.weights.empty()) return;
    marks_.reserve(pattern.points.size());
    for (const std::uint32_t i : search.indices()) {
      marks_.push_back({pattern.weights.empty() ? 1 : pattern.weights[i],
                        lags.is_everything() ? 0 : pattern.frames[i]});
    }
  }

  void AddFrom(std::size_t place, Eigen::ArrayXXd& sums) const {
    Batch batch;
    search_.ForEachRunAfter(place, radii_.longest, [&](std::size_t other, std::size_t end) {
      while (other < end) {
        const std::size_t count = std::min(end - other, kBatchSize - batch.count);
        List(place, other, count, batch);
        other += count;
        if (batch.count == kBatchSize) Add(batch, sums);
      }
    });
    Add(batch, sums);
  }

 private:
  static constexpr std::size_t kBatchSize = 256;

  struct Mark {
    double weight;
    Frame frame;
  };
  struct Batch {
    std::size_t count = 0;
    std::array<double, kBatchSize> dx;
    std::array<double, kBatchSize> dy;
    std::array<double, kBatchSize> mark;
  };

  void List(std::size_t place, std::size_t first, std::size_t count, Batch& batch) const {
    const Point own = search_.points()[place];
    const Point* const others = &search_.points()[first];
    const std::size_t listed = std::exchange(batch.count, batch.count + count);
    for (std::size_t i = 0; i < count; ++i) {
      batch.dx[listed + i] = others[i].x - own.x;
      batch.dy[listed + i] = others[i].y - own.y;
    }
    if (marks_.empty()) return;
    const Mark mark = marks_[place];
    for (std::size_t i = 0; i < count; ++i) {
      const Mark other = marks_[first + i];
      batch.mark[listed + i] =
          IsWithin(std::abs(mark.frame - other.frame), lags_) ? mark.weight * other.weight : 0;
    }
  }

  // Pairs beyond the last radius go to a row of their own.
  void Add(Batch& batch, Eigen::ArrayXXd& sums) const {
    const std::size_t count = std::exchange(batch.count, 0);
    const Region& region = observed_.region();
    const Radii radii = radii_;
    std::array<int, kBatchSize> rows;
    std::array<double, kBatchSize> weights;
    for (std::size_t i = 0; i < count; ++i) {
      const double distance = std::sqrt(batch.dx[i] * batch.dx[i] + batch.dy[i] * batch.dy[i]);
      rows[i] = static_cast<int>(radii.IndexOf(distance));
    }
    if (region.is_rectangle()) {
      const Rectangle box = region.box();
      for (std::size_t i = 0; i < count; ++i)
        weights[i] = SharedArea(box, batch.dx[i], batch.dy[i]);
    } else {
      for (std::size_t i = 0; i < count; ++i) {
        const bool counts = rows[i] <= radii.steps && (marks_.empty() || batch.mark[i] != 0);
        weights[i] = counts ? observed_.covariance().At(batch.dx[i], batch.dy[i]) : 0;
      }
    }
    const double area = region.area();
    const double least = area / kLargestWeight;
    for (std::size_t i = 0; i < count; ++i) weights[i] = area / std::max(weights[i], least);
    for (std::size_t i = 0; i < (marks_.empty() ? 0 : count); ++i) weights[i] *= batch.mark[i];
    double* const column = sums.data();
    for (std::size_t i = 0; i < count; ++i) column[rows[i]] += weights[i];
  }

  const NeighborSearch& search_;
  const ObservedRegion& observed_;
  Radii radii_;
  LagRange lags_;
  std::vector<Mark> marks_;  // In the search's order. Empty if all pairs count alike.
};

Eigen::ArrayXd TranslationSums(const Pattern& pattern, const NeighborSearch& search,
                               const ObservedRegion& observed, const Radii& radii, LagRange lags,
                               Runner& runner) {
  const TranslationPairs pairs(pattern, search, observed, radii, lags);
  return SumOverItems(pattern.points.size(), radii.steps + 2, 1, runner,
                      [&](std::size_t place, Eigen::ArrayXXd& sums) {
                        WithWideVectors([&] { pairs.AddFrom(place, sums); });
                      });
}

Eigen::ArrayXd IsotropicSums(const Pattern& pattern, const NeighborSearch& search,
                             const Region& region, const Radii& radii, LagRange lags,
                             Runner& runner) {
  const auto& points = pattern.points;
  std::vector<double> border(points.size());
  runner.ForEachItem(border.size(), [&](std::size_t i) {
    border[i] = region.BorderDistance(points[i], radii.longest);
  });
  const auto ripley = [&](std::size_t i, double distance) {
    if (distance <= border[i]) return 1.0;
    return 1 / std::max(region.ShareOfCircle(points[i], distance), 1 / kLargestWeight);
  };
  const auto add_pairs = [&](std::size_t place, Eigen::ArrayXXd& sums) {
    search.ForEachPairFrom(
        place, radii.longest, [&](std::uint32_t i, std::uint32_t j, const Point&, double squared) {
          if (!lags.is_everything() &&
              !IsWithin(std::abs(pattern.frames[i] - pattern.frames[j]), lags))
            return;
          const double distance = std::sqrt(squared);
          const double edge = (ripley(i, distance) + ripley(j, distance)) / 2;
          sums(radii.IndexOf(distance)) +=
              pattern.weights.empty() ? edge : edge * pattern.weights[i] * pattern.weights[j];
        });
  };
  return SumOverItems(points.size(), radii.steps + 2, 1, runner, add_pairs);
}

}  // namespace

Eigen::ArrayXd KIncrements(const Pattern& pattern, const NeighborSearch& search,
                           const ObservedRegion& observed, const Radii& radii, PairWeight weight,
                           LagRange lags, Runner& runner) {
  const Eigen::ArrayXd sums =
      weight == PairWeight::kTranslation
          ? TranslationSums(pattern, search, observed, radii, lags, runner)
          : IsotropicSums(pattern, search, observed.region(), radii, lags, runner);
  return sums.head(radii.steps + 1) * (observed.region().area() / CountPairs(pattern, lags));
}

// Dividing by the kernel's weight over the rings' areas equals the usual 2 pi r from one bandwidth
// on, and avoids its pole and its bias below that.
Eigen::ArrayXd SmoothPairCorrelation(const Eigen::ArrayXd& increments, const Radii& radii,
                                     const Eigen::ArrayXd& at, double bandwidth) {
  return at.unaryExpr([&](double r) {
    double pairs = 0;
    double area = 0;
    const Eigen::Index last = std::min(radii.IndexOf(r + bandwidth), radii.steps);
    for (Eigen::Index i = radii.IndexOf(std::max(r - bandwidth, 0.0)); i <= last; ++i) {
      const double middle = std::max(static_cast<double>(i) - 0.5, 0.0) * radii.step();
      const double kernel = std::max(0.0, 1 - std::pow((middle - r) / bandwidth, 2));
      pairs += kernel * increments[i];
      area += kernel * 2 * std::numbers::pi * middle * radii.step();
    }
    return pairs / area;
  });
}

}  // namespace unblink
