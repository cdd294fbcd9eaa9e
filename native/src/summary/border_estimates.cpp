#include "summary/border_estimates.h"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <utility>
#include <vector>

#include "base/numbers.h"
#include "numerics/parallel_sum.h"

namespace unblink {
namespace {

// The last of the radii for which a place counts, at this distance from the border.
Eigen::Index LastInside(double border, const Radii& radii, bool exact) {
  return std::min(
      exact ? static_cast<Eigen::Index>(border / radii.step() + 1e-9) : radii.IndexOf(border),
      radii.steps);
}

// The mean sum of amounts up to each radius, over the places that far inside.
// for_each_distance(place, limit, count) calls count(index of radius, amount) for those of one
// place.
template <class BorderOf, class ForEachDistance>
Eigen::ArrayXd ReducedSample(std::size_t places, const Radii& radii, bool exact, Runner& runner,
                             const BorderOf& border_of, const ForEachDistance& for_each_distance) {
  enum Column : std::uint8_t { kDistances, kPlaces };
  const auto add = [&](std::size_t place, Eigen::ArrayXXd& changes) {
    const double border = std::min(border_of(place), radii.longest);
    if (border < 0) {
      changes(0, kPlaces) -= 1;
      return;
    }
    const Eigen::Index leaves = LastInside(border, radii, exact) + 1;
    const bool stays = leaves > radii.steps;
    if (!stays) changes(leaves, kPlaces) -= 1;
    for_each_distance(place, border, [&](Eigen::Index index, double amount = 1) {
      changes(index, kDistances) += amount;
      if (!stays) changes(leaves, kDistances) -= amount;
    });
  };
  const Eigen::ArrayXXd changes =
      SumOverItems(places, radii.steps + 2, 2, runner, add).topRows(radii.steps + 1);
  return RunningSum(changes.col(kDistances)) /
         (static_cast<double>(places) + RunningSum(changes.col(kPlaces)));
}

// Each point marks the few nodes around it, which is far quicker than a search from each node.
// A node is left with the squared distance to its nearest point, if that is at most `reach`.
std::vector<double> NearestToNodes(std::span<const Point> points, const ObservedRegion::Grid& grid,
                                   double reach) {
  std::vector<double> nearest(grid.x.size() * grid.y.size(), std::numeric_limits<double>::max());
  // Every point takes as many nodes, so that the loops' ends are predicted.
  const auto around = [&](const std::vector<double>& nodes, double per_nm, double place) {
    const auto size = static_cast<double>(nodes.size());
    const double count = std::min(2 * reach * per_nm + 1.001, size);
    const auto taken = static_cast<std::size_t>(count);
    const double first = std::clamp((place - reach - nodes.front()) * per_nm + 0.9995, 0.0,
                                    size - static_cast<double>(taken));
    return std::pair(static_cast<std::size_t>(first), static_cast<std::size_t>(first) + taken);
  };
  for (const Point point : points) {
    const auto [left, right] = around(grid.x, grid.columns_per_nm, point.x);
    const auto [top, bottom] = around(grid.y, grid.rows_per_nm, point.y);
    for (std::size_t row = top; row < bottom; ++row) {
      double* const line = &nearest[row * grid.x.size()];
      const double y = grid.y[row];
      for (std::size_t i = left; i < right; ++i)
        line[i] = std::min(line[i], SquaredDistance({grid.x[i], y}, point));
    }
  }
  return nearest;
}

// The points within each of two distances of a place. `depths` are in the search's order.
Eigen::Array2i CountWithin(const NeighborSearch& search, const Point centre, double z,
                           const Eigen::Array2d& limits, const std::optional<DepthView>& depth,
                           const std::vector<double>& depths) {
  const auto points = search.points();
  const Eigen::Array2d squares = limits.square();
  Eigen::Array2i within = Eigen::Array2i::Zero();
  search.ForEachRunAround(centre, limits.maxCoeff(), [&](std::size_t other, std::size_t end) {
    for (; other < end; ++other) {
      double squared = SquaredDistance(points[other], centre);
      if (depth) squared = depth->SquaredDistance(squared, depths[other] - z);
      within[0] += squared <= squares[0] ? 1 : 0;
      within[1] += squared <= squares[1] ? 1 : 0;
    }
  });
  return within;
}

// Products of factors by the index of a radius. Reading them in order needs no sorting.
class FactorsByRadius {
 public:
  void Multiply(Eigen::Index index, double factor) {
    std::uint64_t& word = used_.at(index / 64);
    const std::uint64_t bit = std::uint64_t{1} << static_cast<unsigned>(index % 64);
    products_[index] = (word & bit) != 0 ? products_[index] * factor : factor;
    word |= bit;
  }

  // Calls visit(index, product).
  template <class Visit>
  void ForEach(const Visit& visit) const {
    for (Eigen::Index first = 0; std::uint64_t word : used_) {
      for (; word != 0; word &= word - 1)
        visit(first + std::countr_zero(word), products_[first + std::countr_zero(word)]);
      first += 64;
    }
  }

 private:
  static constexpr std::size_t kWords = BorderEstimates::kMostSteps / 64 + 1;

  std::array<std::uint64_t, kWords> used_{};
  std::array<double, 64 * kWords> products_;
};

}  // namespace

Eigen::ArrayXd BorderEstimates::K() const {
  const auto& points = pattern_.points;
  const auto& weights = pattern_.weights;
  const Region& region = observed_.region();
  return region.area() / static_cast<double>(points.size()) *
         ReducedSample(
             points.size(), radii_, region.is_rectangle(), runner_,
             [&](std::size_t i) { return region.BorderDistance(points[i], radii_.longest); },
             [&](std::size_t i, double limit, const auto& count) {
               search_.ForEachWithin(points[i], limit, [&](std::uint32_t j, double squared) {
                 if (j != i)
                   count(radii_.IndexOf(std::sqrt(squared)),
                         weights.empty() ? 1 : weights[i] * weights[j]);
               });
             });
}

double BorderEstimates::DepthOf(std::size_t i, bool is_point) const {
  const std::optional<DepthView>& depth = observed_.depth();
  if (!depth) return 0;
  return is_point ? pattern_.depths[search_.indices()[i]] : depth->ProbeDepth(i, pattern_);
}

double BorderEstimates::BorderOf(std::size_t i, bool is_point) const {
  const std::optional<DepthView>& depth = observed_.depth();
  const double lateral =
      is_point ? observed_.region().BorderDistance(search_.points()[i], radii_.longest)
               : observed_.probes()[i].border_distance;
  return depth ? std::min(lateral, depth->BorderDistance(DepthOf(i, is_point))) : lateral;
}

Eigen::ArrayXd BorderEstimates::Discounted(double discount, bool around_points) const {
  const auto points = search_.points();
  const auto& probes = observed_.probes();
  const auto& weights = pattern_.weights;
  const double heaviest = weights.empty() ? 1 : std::ranges::max(weights);
  const auto weight_of = [&](std::size_t j) { return weights.empty() ? 1 : weights[j] / heaviest; };
  const std::optional<DepthView>& depth = observed_.depth();
  const auto border_of = [&](std::size_t i) { return BorderOf(i, around_points); };
  const auto losses = [&](std::size_t i, double limit, const auto& count) {
    FactorsByRadius kept;
    const double z = DepthOf(i, around_points);
    const auto lose = [&](std::uint32_t j, double squared) {
      if (around_points && j == search_.indices()[i]) return;
      if (depth) {
        squared = depth->SquaredDistance(squared, pattern_.depths[j] - z);
        if (squared > limit * limit) return;
      }
      kept.Multiply(radii_.IndexOf(std::sqrt(squared)), 1 - (1 - discount) * weight_of(j));
    };
    search_.ForEachWithin(around_points ? points[i] : probes[i], limit, lose);
    double left = 1;
    kept.ForEach([&](Eigen::Index index, double share) {
      count(index, left * (1 - share));
      left *= share;
    });
  };
  return 1 - ReducedSample(around_points ? points.size() : probes.size(), radii_,
                           /*exact=*/observed_.dimensions() == 3, runner_, border_of, losses);
}

Eigen::ArrayXd BorderEstimates::A(double discount) const { return Discounted(discount, true); }

Eigen::Array2Xd BorderEstimates::AAt(const Eigen::Array2i& at, const Eigen::ArrayXd& discounts,
                                     bool around_points) const {
  const Eigen::Index columns = discounts.size();
  if (!pattern_.weights.empty()) {
    Eigen::Array2Xd values(2, columns);
    for (Eigen::Index i = 0; i < columns; ++i)
      values.col(i) = Discounted(discounts[i], around_points)(at);
    return values;
  }
  const auto points = search_.points();
  const auto& probes = observed_.probes();
  const std::optional<DepthView>& depth = observed_.depth();
  const std::vector<double> depths =
      depth ? search_.InOrder(pattern_.depths, std::identity()) : std::vector<double>();
  // Places are first counted by their neighbours, which spares a power for each.
  constexpr int kTabulated = 256;
  const int itself = around_points ? 1 : 0;
  const auto add = [&](std::size_t i, Eigen::ArrayXXd& sums) {
    const double border = std::min(BorderOf(i, around_points), radii_.longest);
    if (border < 0) return;
    const Point centre = around_points ? points[i] : probes[i];
    const Eigen::Array2d limits = (radii_.step() * at.cast<double>()).min(border);
    const Eigen::Array2i within =
        CountWithin(search_, centre, DepthOf(i, around_points), limits, depth, depths) - itself;
    const Eigen::Index last = LastInside(border, radii_, observed_.dimensions() == 3);
    for (int k = 0; k < 2; ++k) {
      if (at[k] > last) continue;
      sums(std::min(within[k], kTabulated), k) += 1;
      if (within[k] >= kTabulated) sums.col(k).tail(columns) += discounts.pow(within[k]);
    }
  };
  const Eigen::ArrayXXd sums = SumOverItems(around_points ? points.size() : probes.size(),
                                            kTabulated + 1 + columns, 2, runner_, add);
  Eigen::Array2Xd totals = sums.bottomRows(columns).transpose();
  Eigen::ArrayXd powers = Eigen::ArrayXd::Ones(columns);
  for (int count = 0; count < kTabulated; ++count, powers *= discounts)
    totals += (powers.matrix() * sums.row(count).matrix()).transpose().array();
  return totals.colwise() / sums.topRows(kTabulated + 1).colwise().sum().transpose();
}

Eigen::ArrayXd BorderEstimates::G() const {
  if (!pattern_.weights.empty() || observed_.depth()) return 1 - Discounted(0, true);
  const auto points = search_.points();
  return ReducedSample(
      points.size(), radii_, /*exact=*/false, runner_,
      [&](std::size_t i) { return observed_.region().BorderDistance(points[i], radii_.longest); },
      [&](std::size_t i, double limit, const auto& count) {
        if (const auto distance = search_.NearestDistance(points[i], limit, search_.indices()[i]))
          count(radii_.IndexOf(*distance));
      });
}

Eigen::ArrayXd BorderEstimates::GFrom(const Pattern& others) const {
  const Region& region = observed_.region();
  const std::optional<DepthView>& depth = observed_.depth();
  const auto border_of = [&](std::size_t i) {
    if (!region.Contains(others.points[i])) return -1.0;
    const double lateral = region.BorderDistance(others.points[i], radii_.longest);
    return depth ? std::min(lateral, depth->BorderDistance(others.depths[i])) : lateral;
  };
  const auto nearest = [&](std::size_t i, double limit, const auto& count) {
    double least = std::numeric_limits<double>::infinity();
    search_.ForEachWithin(others.points[i], limit, [&](std::uint32_t j, double squared) {
      if (depth) squared = depth->SquaredDistance(squared, pattern_.depths[j] - others.depths[i]);
      least = std::min(least, squared);
    });
    if (least <= limit * limit) count(radii_.IndexOf(std::sqrt(least)));
  };
  return ReducedSample(others.points.size(), radii_, /*exact=*/observed_.dimensions() == 3, runner_,
                       border_of, nearest);
}

Eigen::ArrayXd BorderEstimates::F() const {
  if (!pattern_.weights.empty() || observed_.depth()) return 1 - Discounted(0, false);
  const auto& probes = observed_.probes();
  const auto& grid = observed_.grid();
  const double spacing =
      std::sqrt(observed_.region().area() / static_cast<double>(pattern_.points.size() + 1));
  const double reach = std::min(radii_.longest, 1.6 * spacing);
  // A thin region leaves most of its grid unused.
  const std::vector<double> nearest =
      grid.is_regular && grid.x.size() * grid.y.size() <= 8 * probes.size()
          ? NearestToNodes(search_.points(), grid, reach)
          : std::vector<double>();
  return ReducedSample(
      probes.size(), radii_, /*exact=*/false, runner_,
      [&](std::size_t i) { return probes[i].border_distance; },
      [&](std::size_t i, double limit, const auto& count) {
        if (!nearest.empty()) {
          const double marked = std::sqrt(nearest[probes[i].node]);
          if (marked <= std::min(reach, limit)) return count(radii_.IndexOf(marked));
          if (limit <= reach) return;
        }
        if (const auto distance = search_.NearestDistance(probes[i], limit))
          count(radii_.IndexOf(*distance));
      });
}

Eigen::ArrayXd JFrom(const Eigen::ArrayXd& g, const Eigen::ArrayXd& f) {
  return (f < 1).select((1 - g) / (1 - f), kNan);
}

}  // namespace unblink
