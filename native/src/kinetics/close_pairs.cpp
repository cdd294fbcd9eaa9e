#include "kinetics/close_pairs.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>
#include <tuple>

#include "base/parallel_sort.h"
#include "base/wide_vectors.h"
#include "data/frame_search.h"
#include "geometry/neighbor_search.h"
#include "numerics/fast_exp.h"
#include "photophysics/position_error.h"

namespace unblink {
namespace {

// In standard deviations. The pairs beyond hold exp(-9) of a molecule's weight.
constexpr double kReach = 3;

// The numbers below are judgements.
// In median uncertainties. Larger uncertainties are capped, or a few rows would slow the search.
constexpr double kWidestUncertainty = 5;
// The field is cut into side * side blocks of about 9^2 localizations, within limits. Enough blocks
// are needed to give a variance, and each must hold whole molecules to be nearly independent.
constexpr double kRootOfBlockSize = 9;
constexpr double kFewestBlocksAcross = 4;
constexpr double kMostBlocksAcross = 24;
// About nine lag bins for each factor of ten, which is fine enough to follow an exponential decay.
constexpr double kBinGrowth = 1.3;
// Lags go up to half the recording, but at least to this, since the fit needs lag 2 and a tail.
constexpr Frame kLeastLongestLag = 3;
// In a tiny window, keeps the weight of a chance pair below the 1/2 of a pair from one molecule.
constexpr double kLargestUniformWeight = 0.4;
// In position errors: how far from a pair's midpoint the localization between them may lie. It is
// wide, so that a stray position does not pass for a missed frame.
constexpr double kBetweenRadius = 6;

std::span<Localization> Part(std::span<Localization> all, std::size_t part, std::size_t parts) {
  const std::size_t begin = all.size() * part / parts;
  return all.subspan(begin, all.size() * (part + 1) / parts - begin);
}

// Orders `points` so that each of the side * side parts is a compact block.
std::vector<std::span<Localization>> SortIntoBlocks(std::span<Localization> points,
                                                    std::size_t side, Runner& runner) {
  const auto is_left = [](const Localization& a, const Localization& b) {
    return a.x != b.x ? a.x < b.x : std::tie(a.frame, a.y) < std::tie(b.frame, b.y);
  };
  const auto is_above = [&](const Localization& a, const Localization& b) {
    return a.y != b.y ? a.y < b.y : is_left(a, b);
  };
  ParallelSort(points, is_left, runner);
  std::vector<std::span<Localization>> blocks(side * side);
  runner.ForEach(side, [&](std::size_t column) {
    const std::span<Localization> strip = Part(points, column, side);
    boost::sort::pdqsort_branchless(strip.begin(), strip.end(), is_above);
    for (std::size_t row = 0; row < side; ++row)
      blocks[column * side + row] = Part(strip, row, side);
  });
  return blocks;
}

// The mean weight of a pair whose variance is `factor` times that in the weight.
double MeanWeight(double factor) {
  return -std::expm1(-kReach * kReach / 2 * (1 + 1 / factor)) / (1 + factor);
}

double RepeatWeight(double stray) {
  return (1 - stray) * (1 - stray) * MeanWeight(1) +
         2 * stray * (1 - stray) * MeanWeight((1 + kStrayVariance) / 2) +
         stray * stray * MeanWeight(kStrayVariance);
}

}  // namespace

ClosePairs CountClosePairs(const Recording& recording, const Precision& precision, Runner& runner,
                           std::size_t stride) {
  const double scale = precision.scale.value;
  const double widest = kWidestUncertainty * recording.median_uncertainty;
  const std::vector<Localization>& points = recording.localizations;
  std::vector<Localization> starts;
  starts.reserve(points.size() / stride + 1);
  for (std::size_t i = 0; i < points.size(); i += stride) starts.push_back(points[i]);
  const double rows_per_start = recording.count() / static_cast<double>(starts.size());
  std::vector<Frame> frames;
  frames.reserve(points.size());
  double mean_variance = 0;
  for (const Localization& point : points) {
    frames.push_back(point.frame);
    mean_variance += std::pow(scale * std::min(point.uncertainty, widest), 2) / recording.count();
  }
  const auto side = static_cast<std::size_t>(std::clamp(
      std::sqrt(recording.count()) / kRootOfBlockSize, kFewestBlocksAcross, kMostBlocksAcross));
  const auto blocks = SortIntoBlocks(starts, side, runner);
  const auto block_count = static_cast<Eigen::Index>(blocks.size());

  const LagBins bins(std::max(kLeastLongestLag, (recording.last_frame - recording.first_frame) / 2),
                     kBinGrowth);
  ClosePairs pairs{
      bins,
      Eigen::ArrayXXd::Zero(bins.size(), block_count),
      Eigen::ArrayXd::Zero(block_count),
      Eigen::ArrayXd::Zero(block_count),
      bins.CountPairs(frames),
      RepeatWeight(precision.stray_share),
      std::min(kLargestUniformWeight, 4 * std::numbers::pi * mean_variance / recording.area)};

  const double reach = kReach * std::numbers::sqrt2 * scale;
  const NeighborSearch search(points, reach * recording.median_uncertainty, &runner);
  const FrameSearch by_frame(recording.localizations);
  const auto is_unbroken = [&](const Localization& a, const Localization& b) {
    bool found = false;
    by_frame.ForEachWithin(
        (a.frame + b.frame) / 2, {(a.x + b.x) / 2, (a.y + b.y) / 2},
        kBetweenRadius * scale * std::max(a.uncertainty, recording.median_uncertainty),
        [&](std::uint32_t, double) { found = true; });
    return found;
  };
  const auto variances = search.InOrder(
      points, [&](const Localization& l) { return scale * scale * l.uncertainty * l.uncertainty; });
  const auto times =
      search.InOrder(points, [](const Localization& l) -> double { return l.frame; });
  runner.ForEach(blocks.size(), [&](std::size_t index) {
    const auto block = static_cast<Eigen::Index>(index);
    Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(bins.size() + 1);
    double unbroken = 0;
    const auto add_pairs = [&](const Localization& a) {
      const double own = scale * scale * a.uncertainty * a.uncertainty;
      const double time = a.frame;
      // Each pair is counted once: from its less precise localization, or on a tie from its later.
      const auto is_found = [=, others = variances.data(), when = times.data()](std::size_t place,
                                                                                double squared) {
        const double lag = time - when[place];
        const double lead = own == others[place] ? lag : own - others[place];
        return std::min({lead, std::abs(lag), kReach * kReach * (own + others[place]) - squared}) >
               0;
      };
      const auto add = [&](std::span<std::uint32_t> places, std::span<double> weights) {
        for (std::size_t i = 0; i < places.size(); ++i)
          weights[i] = ExpOfMinus(weights[i] / (2 * (own + variances[places[i]])));
        for (std::size_t i = 0; i < places.size(); ++i) {
          const auto lag = static_cast<Frame>(std::abs(time - times[places[i]]));
          sums[bins.Of(lag)] += weights[i];
          if (lag == 2 && is_unbroken(a, points[search.indices()[places[i]]]))
            unbroken += weights[i];
        }
      };
      search.ForEachBatchWithin(a, reach * std::min(a.uncertainty, widest), is_found, add);
    };
    for (const Localization& a : blocks[index]) {
      runner.CheckCancel();
      WithWideVectors([&] { add_pairs(a); });
    }
    pairs.weight.col(block) = sums.head(bins.size()) * rows_per_start;
    pairs.unbroken[block] = unbroken * rows_per_start;
    pairs.block_share[block] =
        static_cast<double>(blocks[index].size()) * rows_per_start / recording.count();
  });
  return pairs;
}

}  // namespace unblink
