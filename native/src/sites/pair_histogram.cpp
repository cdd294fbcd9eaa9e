#include "sites/pair_histogram.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "base/wide_vectors.h"
#include "geometry/neighbor_search.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;
using Eigen::Index;

// Judgements. The radii grow as the square of their rank, so that the first annuli resolve a spot
// of a few nm. Within a level, variances differ by a factor of about 1.5.
constexpr Index kAnnuli = 48;
constexpr int kLevels = 6;
constexpr double kShareOutsideLevels = 0.02;  // On each side. Those join the outer levels.

Index ClassOf(int a, int b) { return std::max(a, b) * (std::max(a, b) + 1) / 2 + std::min(a, b); }

// For each layer, `by_levels` has a column for each ordered pair of levels.
void AddByClass(const Eigen::ArrayXXd& by_levels, Eigen::ArrayXXd& counts) {
  for (int column = 0; column < by_levels.cols(); ++column) {
    counts.col(column / (kLevels * kLevels) * ClassOf(kLevels, 0) +
               ClassOf(column / kLevels % kLevels, column % kLevels)) +=
        by_levels.col(column).head(kAnnuli);
  }
}

}  // namespace

double ShareOfPairs(std::span<const DrawnMolecule> molecules, Frame shortest_lag) {
  std::vector<Frame> frames;
  frames.reserve(molecules.size());
  for (const DrawnMolecule& molecule : molecules) frames.push_back(molecule.first_frame);
  SortFrames(frames);
  double apart = 1;
  for (auto earlier = frames.begin(); earlier != frames.end(); ++earlier) {
    apart += static_cast<double>(
        frames.end() - std::lower_bound(earlier + 1, frames.end(), *earlier + shortest_lag));
  }
  const auto count = static_cast<double>(frames.size());
  return apart / (1 + count * (count - 1) / 2);
}

PairHistogram::PairHistogram(std::span<const DrawnMolecule> molecules, double longest)
    : longest_(longest),
      squared_edges_(longest * longest * ArrayXd::LinSpaced(kAnnuli + 1, 0, 1).pow(4)),
      variances_(ArrayXd::Zero(ClassOf(kLevels, 0))),
      shares_(variances_) {
  std::vector<double> all;
  all.reserve(molecules.size());
  for (const DrawnMolecule& molecule : molecules) all.push_back(molecule.variance);
  const double lowest = Quantile(all, kShareOutsideLevels);
  const double range = Quantile(all, 1 - kShareOutsideLevels) / lowest;
  for (int level = 1; level < kLevels; ++level)
    level_limits_.push_back(lowest * std::pow(range, static_cast<double>(level) / kLevels));

  ArrayXd counts = ArrayXd::Zero(kLevels);
  ArrayXd totals = counts;
  for (const DrawnMolecule& molecule : molecules) {
    counts[LevelOf(molecule)] += 1;
    totals[LevelOf(molecule)] += molecule.variance;
  }
  const ArrayXd means = (counts > 0).select(totals / counts, lowest);
  for (int a = 0; a < kLevels; ++a) {
    for (int b = 0; b < kLevels; ++b) {
      variances_[ClassOf(a, b)] = means[a] + means[b];
      shares_[ClassOf(a, b)] += counts[a] * counts[b] / (counts.sum() * counts.sum());
    }
  }
}

int PairHistogram::LevelOf(const DrawnMolecule& molecule) const {
  return static_cast<int>(std::ranges::lower_bound(level_limits_, molecule.variance) -
                          level_limits_.begin());
}

template <class LayerOf>
Eigen::ArrayXXd PairHistogram::CountByLayer(std::span<const DrawnMolecule> molecules,
                                            Frame shortest_lag, Index layers,
                                            const LayerOf& layer_of, Runner& runner) const {
  Eigen::ArrayXXd counts = Eigen::ArrayXXd::Zero(kAnnuli, layers * classes());
  if (molecules.empty()) return counts;
  const NeighborSearch search(molecules, longest_ / 2);
  const auto frames = search.InOrder(molecules, &DrawnMolecule::first_frame);
  const auto levels = search.InOrder(molecules, [&](const auto& m) { return LevelOf(m); });
  const auto depths = search.InOrder(molecules, &DrawnMolecule::depth);
  const double scale = 1 / (longest_ * longest_);
  const auto points = search.points();
  // Pairs are listed first and then binned together, in vector registers. Those that do not count
  // go to a row beyond the annuli.
  constexpr std::size_t kBatch = 512;
  Eigen::ArrayXXd by_levels = Eigen::ArrayXXd::Zero(kAnnuli + 1, layers * kLevels * kLevels);
  std::array<double, kBatch> squares;
  std::array<int, kBatch> columns;
  std::size_t listed = 0;
  const auto bin = [&] {
    std::array<int, kBatch> cells;
    for (std::size_t i = 0; i < listed; ++i) {
      cells[i] = columns[i] * static_cast<int>(kAnnuli + 1) +
                 static_cast<int>(kAnnuli * std::sqrt(std::sqrt(std::min(squares[i], 1.0))));
    }
    for (std::size_t i = 0; i < listed; ++i) by_levels.data()[cells[i]] += 1;
    listed = 0;
  };
  const auto list = [&](std::size_t own, std::size_t first, std::size_t count) {
    if (listed + count > kBatch) bin();
    const Point centre = points[own];
    const Frame frame = frames[own];
    const int own_columns = kLevels * levels[own];
    for (std::size_t i = 0; i < count; ++i) {
      const auto too_soon = static_cast<double>(std::abs(frames[first + i] - frame) < shortest_lag);
      squares[listed + i] = SquaredDistance(points[first + i], centre) * scale + too_soon;
      columns[listed + i] = own_columns + levels[first + i];
    }
    for (std::size_t i = 0; i < count; ++i) {
      const auto layer = static_cast<int>(layer_of(depths[own], depths[first + i]));
      const auto is_beyond = static_cast<int>(layer == layers);
      squares[listed + i] += is_beyond;
      columns[listed + i] += (layer - is_beyond) * kLevels * kLevels;
    }
    listed += count;
  };
  WithWideVectors([&] {
    for (std::size_t own = 0; own < points.size(); ++own) {
      if (own % 1024 == 0) runner.CheckCancel();
      search.ForEachRunAfter(own, longest_, [&](std::size_t first, std::size_t end) {
        for (; first < end; first += kBatch) list(own, first, std::min(end - first, kBatch));
      });
    }
    bin();
  });
  AddByClass(by_levels, counts);
  return counts;
}

Eigen::ArrayXXd PairHistogram::CountLevel(std::span<const DrawnMolecule> molecules,
                                          Frame shortest_lag, Runner& runner) const {
  const auto layer_of = [](const Depth& a, const Depth& b) { return AreLevel(a, b) ? 0 : 1; };
  return CountByLayer(molecules, shortest_lag, 1, layer_of, runner);
}

Eigen::ArrayXXd PairHistogram::Count(std::span<const DrawnMolecule> molecules, Frame shortest_lag,
                                     std::span<const double> heights, Runner& runner) const {
  if (heights.empty())
    return CountByLayer(molecules, shortest_lag, 1, [](auto&&...) { return 0; }, runner);
  const auto layer_of = [&](const Depth& a, const Depth& b) {
    return std::ranges::lower_bound(heights, std::abs(a.z - b.z)) - heights.begin();
  };
  Eigen::ArrayXXd counts =
      CountByLayer(molecules, shortest_lag, std::ssize(heights), layer_of, runner);
  for (Index column = classes(); column < counts.cols(); ++column)
    counts.col(column) += counts.col(column - classes());
  return counts;
}

ArrayXd PairHistogram::Areas() const {
  return std::numbers::pi * (squared_edges_.tail(kAnnuli) - squared_edges_.head(kAnnuli));
}

ArrayXd PairHistogram::MeanDistances() const {
  const ArrayXd volumes = 2 * std::numbers::pi / 3 * squared_edges_.pow(1.5);
  return (volumes.tail(kAnnuli) - volumes.head(kAnnuli)) / Areas();
}

ArrayXd PairHistogram::Gaussian(double variance) const {
  const ArrayXd beyond = (-squared_edges_ / (2 * variance)).exp();
  return beyond.head(kAnnuli) - beyond.tail(kAnnuli);
}

}  // namespace unblink
