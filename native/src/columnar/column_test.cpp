#include "columnar/column_test.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <map>
#include <numbers>
#include <utility>
#include <vector>

#include "numerics/statistics.h"

namespace unblink::columnar {
namespace {

using Eigen::ArrayXd;
using Eigen::ArrayXXd;
using Eigen::Index;

// Radii and half heights each take so many values, which fall by a factor of the root of 2.
constexpr Index kLevels = 10;
// A judgement: once shrunk, a cylinder is at least this many times as high as wide.
constexpr double kSlenderness = 1.5;
// A judgement: the axis must lead by this share of the neighbours that chance gives. Smaller leads
// come from the edges of cells and from slow changes of density.
constexpr double kLeastLead = 0.05;
constexpr int kSignFlips = 1999;
constexpr double kLowest = -std::numeric_limits<double>::infinity();

using Blocks = std::vector<std::vector<std::uint32_t>>;

// The points in each square of a grid over the region.
Blocks SplitIntoBlocks(const Pattern& pattern, const Region& region, double reach) {
  // Judgements: with fewer, no evidence can reach the level, and more add only time.
  constexpr double kFewestBlocks = 36;
  constexpr double kMostBlocks = 400;
  const double side = std::clamp(reach, std::sqrt(region.area() / kMostBlocks),
                                 std::sqrt(region.area() / kFewestBlocks));
  const auto index = [&](double place, double low, double high) {
    const double count = std::max(std::round((high - low) / side), 1.0);
    return std::min(std::floor((place - low) / (high - low) * count), count - 1);
  };
  const Rectangle& box = region.box();
  std::map<std::pair<double, double>, std::vector<std::uint32_t>> squares;
  for (std::uint32_t i = 0; const Point& point : pattern.points)
    squares[{index(point.x, box.x0, box.x1), index(point.y, box.y0, box.y1)}].push_back(i++);
  Blocks blocks;
  for (auto& square : squares) blocks.push_back(std::move(square.second));
  return blocks;
}

// How often a square of at most `largest` can be doubled and still be so.
Index LevelOf(double square, double largest) {
  Index level = 0;
  while (2 * square <= largest && level + 1 < kLevels) {
    square *= 2;
    ++level;
  }
  return level;
}

// Counts the neighbours of each block's points, in cylinders of all levels.
struct NeighbourCounter {
  const Pattern& pattern;
  const Volume& volume;
  const SetCovariance& covariance;
  const Blocks& blocks;
  Runner& runner;

  // A row for each block, and a column for each radius and half height, the first changing fastest.
  // Only those ahead of a point count, so that no pair is in two blocks. The weights restore the
  // pairs of a cluster that edges cut. Those of the slab's profile would draw it out instead.
  ArrayXXd Count(const Pattern& others, LagRange lags, const Basis& basis, double radius,
                 double reach) const {
    const NeighborSearch search(basis.Across(others), radius / 2);
    const std::vector<double> heights = basis.Heights(others);
    ArrayXXd counts(std::ssize(blocks), kLevels * kLevels);
    runner.ForEach(blocks.size(), [&](std::size_t block) {
      ArrayXXd sums = ArrayXXd::Zero(kLevels, kLevels);
      for (const std::uint32_t i : blocks[block]) {
        runner.CheckCancel();
        const Vector place = PlaceOf(pattern, i);
        const double height = place.Dot(basis.axis);
        search.ForEachWithin(basis.Across(place), radius, [&](std::uint32_t j, double squared) {
          const double ahead = heights[j] - height;
          if (ahead <= 0 || ahead > reach) return;
          if (!lags.is_everything() && !lags.Holds(pattern.frames[i] - others.frames[j])) return;
          const Vector step = PlaceOf(others, j) - place;
          sums(LevelOf(squared, radius * radius), LevelOf(ahead * ahead, reach * reach)) +=
              EdgeWeight(volume, covariance, step) / volume.slab().ShareUncut(step.z);
        });
      }
      for (Index i = kLevels - 1; i > 0; --i) sums.row(i - 1) += sums.row(i);
      for (Index i = kLevels - 1; i > 0; --i) sums.col(i - 1) += sums.col(i);
      counts.row(static_cast<Index>(block)) = sums.reshaped().transpose();
    });
    return counts;
  }
};

// For one cylinder: each block's part of the axis's lead, scaled so that their sum is its score.
struct Lead {
  std::size_t axis = 0;
  Index radius_level = 0;
  ArrayXd parts;
};

// The lead over the direction that comes closest.
ArrayXd WeakestLead(std::span<const ArrayXXd> leads, Index cylinder) {
  ArrayXd weakest;
  for (const ArrayXXd& lead : leads) {
    const double noise = std::sqrt(lead.col(cylinder).square().sum());
    const ArrayXd parts = lead.col(cylinder) / (noise > 0 ? noise : 1);
    if (weakest.size() == 0 || parts.sum() < weakest.sum()) weakest = parts;
  }
  return weakest;
}

// With no lead, a block's part is as likely to have the other sign.
std::vector<double> HighestScoresOfChance(const std::vector<Lead>& leads, std::uint64_t seed,
                                          Runner& runner) {
  std::vector<double> highest(kSignFlips, kLowest);
  runner.ForEach(highest.size(), [&](std::size_t flip) {
    Random random = RandomStream(seed, Stream::kColumnTest, {1, flip});
    ArrayXd signs(leads.front().parts.size());
    for (double& sign : signs) sign = Uniform(random) < 0.5 ? -1 : 1;
    for (const Lead& lead : leads)
      highest[flip] = std::max(highest[flip], (lead.parts * signs).sum());
  });
  return highest;
}

}  // namespace

double LongestReach(const Volume& volume, const Basis& basis, const ColumnTestSettings& settings) {
  // Edge corrections hold up to half the room, for each of the cylinders that are compared.
  const double narrow = std::min(volume.Room(basis.first), volume.Room(basis.second));
  const double wide = std::max(volume.Room(basis.first), volume.Room(basis.second));
  return std::min({volume.Room(basis.axis) / 2, wide / 2, settings.stretch * narrow / 2,
                   settings.stretch * settings.longest});
}

ColumnTest TestForColumns(const Pattern& pattern, const Volume& volume,
                          const SetCovariance& covariance, std::span<const Basis> axes,
                          const ColumnTestSettings& settings, Runner& runner) {
  // What chance gives around each point is counted among random points. Judgements: they are this
  // many, within so many times the data's.
  constexpr std::size_t kRandomPoints = 30'000;
  constexpr std::size_t kFewestTimes = 2;
  constexpr std::size_t kMostTimes = 10;
  runner.BeginStage("Looking for columns");
  const std::size_t count = pattern.points.size();
  Random random = RandomStream(settings.seed, Stream::kColumnTest, {0});
  const Pattern probes = volume.DrawRandom(
      std::clamp(kRandomPoints, kFewestTimes * count, kMostTimes * count), random);
  const double pairs_per_probe =
      2 * CountPairs(pattern, settings.lags) / static_cast<double>(count * probes.points.size());

  std::vector<double> reaches;
  for (const Basis& basis : axes) reaches.push_back(LongestReach(volume, basis, settings));
  const Blocks blocks = SplitIntoBlocks(pattern, volume.region(), std::ranges::max(reaches));
  const NeighbourCounter counter{pattern, volume, covariance, blocks, runner};
  const auto widest = [&](std::size_t axis) {
    return reaches[axis] / (kSlenderness * settings.stretch);
  };

  std::vector<Lead> leads;
  for (std::size_t axis = 0; axis < axes.size(); ++axis) {
    runner.Report(static_cast<double>(axis) / static_cast<double>(axes.size()));
    const auto excess = [&](const Basis& basis, double margin) -> ArrayXXd {
      return counter.Count(pattern, settings.lags, basis, widest(axis), reaches[axis]) -
             (1 + margin) * pairs_per_probe *
                 counter.Count(probes, {}, basis, widest(axis), reaches[axis]);
    };
    const auto& [first, second, along] = axes[axis];
    const Vector shrunk = along * (1 / settings.stretch);
    const ArrayXXd own = excess(axes[axis], kLeastLead);
    const std::array<ArrayXXd, 3> over_others = {
        own - excess({shrunk, second, first * settings.stretch}, 0),
        own - excess({first, shrunk, second * settings.stretch}, 0),
        own - excess(volume.Room(first) >= volume.Room(second) ? Basis{along, second, first}
                                                               : Basis{first, along, second},
                     0)};
    for (Index height = 0; height < kLevels; ++height) {
      for (Index radius = height; radius < kLevels; ++radius)
        leads.push_back({axis, radius, WeakestLead(over_others, radius + kLevels * height)});
    }
  }

  const Lead& best =
      *std::ranges::max_element(leads, {}, [](const Lead& lead) { return lead.parts.sum(); });
  const std::vector<double> of_chance = HighestScoresOfChance(leads, settings.seed, runner);
  const auto as_high =
      std::ranges::count_if(of_chance, [&](double score) { return score >= best.parts.sum(); });
  ColumnTest test{static_cast<double>(as_high + 1) / (kSignFlips + 1), axes[best.axis],
                  widest(best.axis) *
                      (ArrayXd::LinSpaced(kLevels, 1 - kLevels, 0) * std::numbers::ln2 / 2).exp(),
                  ArrayXd::Constant(kLevels, kLowest), Quantile(of_chance, 0.95)};
  for (const Lead& lead : leads) {
    double& score = test.scores[kLevels - 1 - lead.radius_level];
    if (lead.axis == best.axis) score = std::max(score, lead.parts.sum());
  }
  return test;
}

}  // namespace unblink::columnar
