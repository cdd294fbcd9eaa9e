#include "drift/burst_pairs.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>
#include <optional>

#include "base/random.h"
#include "geometry/neighbor_search.h"
#include "numerics/fast_exp.h"
#include "numerics/statistics.h"

namespace unblink {
namespace {

// The numbers in this file are judgements. docs/drift.md gives the accuracy that they reach.

// In nm, on top of the two errors: from one bead or molecule up to a large cluster.
constexpr std::array<double, BurstPairs::kWidths> kKernelWidths = {2, 6, 18, 54, 160};
constexpr double kLagGrowth = 3;
constexpr double kKernelReach = 3.3;  // In standard deviations. It holds 99.6% of a kernel.
// In median variances. One vague burst would otherwise widen every search.
constexpr double kLargestVariance = 9;
// These bound time and memory. A wide kernel sees enough of a structure in a few of its bursts.
constexpr std::size_t kMostExplained = 50'000;
constexpr double kMostPairsPerWidth = 600'000;
constexpr std::size_t kBurstsProbed = 300;
// Enough blocks to give a variance, each of which holds whole structures.
constexpr std::size_t kBlocksAcross = 6;
constexpr int kStepsOfWeights = 3;
// In pairs. From exactly none, a kind's weight could never rise again.
constexpr double kPriorPairs = 1e-3;

std::vector<BurstPairs::Block> SortIntoBlocks(std::span<const Burst> bursts,
                                              std::vector<std::uint32_t> sample) {
  const auto part = [](std::span<std::uint32_t> all, std::size_t index) {
    const std::size_t begin = all.size() * index / kBlocksAcross;
    return all.subspan(begin, all.size() * (index + 1) / kBlocksAcross - begin);
  };
  std::vector<BurstPairs::Block> blocks;
  std::ranges::stable_sort(sample, {}, [&](std::uint32_t i) { return bursts[i].x; });
  for (std::size_t column = 0; column < kBlocksAcross; ++column) {
    const std::span<std::uint32_t> strip = part(sample, column);
    std::ranges::stable_sort(strip, {}, [&](std::uint32_t i) { return bursts[i].y; });
    for (std::size_t row = 0; row < kBlocksAcross; ++row) {
      const std::span<std::uint32_t> own = part(strip, row);
      std::ranges::sort(own);
      blocks.push_back({{own.begin(), own.end()}});
    }
  }
  return blocks;
}

// Some of the bursts, with a search among them.
struct Thinned {
  std::vector<std::uint32_t> bursts;
  std::optional<NeighborSearch> search;
};

}  // namespace

BurstPairs::BurstPairs(std::span<const Burst> bursts, Runner& runner)
    : bursts_(bursts),
      runner_(runner),
      sample_(SampleOfBursts(bursts, kMostExplained)),
      earlier_counts_(kLags, std::ssize(sample_)),
      area_(FieldAround(bursts).Area()) {
  blocks_ = SortIntoBlocks(bursts, sample_);
  thinning_.setOnes();
  std::vector<double> variances;
  variances.reserve(sample_.size());
  for (const std::uint32_t i : sample_) variances.push_back(bursts[i].variance);
  median_variance_ = Quantile(std::move(variances), 0.5);

  const double span = bursts.back().time - bursts.front().time + 1;
  for (int lag = 0; lag < kLags; ++lag)
    longest_lags_[lag] = span / std::pow(kLagGrowth, kLags - 1 - lag);
  for (Eigen::Index column = 0; const std::uint32_t i : sample_) {
    auto end = std::ranges::lower_bound(bursts, bursts[i].time, {}, &Burst::time);
    for (int lag = 0; lag < kLags; ++lag) {
      const auto begin =
          std::ranges::lower_bound(bursts, bursts[i].time - longest_lags_[lag], {}, &Burst::time);
      earlier_counts_(lag, column) = static_cast<double>(end - begin);
      end = begin;
    }
    ++column;
  }
  ResetWeights();
}

void BurstPairs::ResetWeights() {
  weights_of_anywhere_.setOnes();
  weights_ = (kKindsInFamily * earlier_counts_.rowwise().mean().max(1.0))
                 .inverse()
                 .replicate(kKinds / kLags, 1);
}

int BurstPairs::LagOf(double frames) const {
  return static_cast<int>((longest_lags_.head<kLags - 1>() < frames).count());
}

double BurstPairs::Reach(int width, double variance) const {
  return kKernelReach *
         std::sqrt(variance + 2 * median_variance_ + std::pow(kKernelWidths[width], 2));
}

void BurstPairs::ThinCrowds(std::span<const Point> places) {
  const NeighborSearch search(places, Reach(kWidths / 2, median_variance_));
  const std::size_t stride = 1 + sample_.size() / kBurstsProbed;
  runner_.ForEach(kWidths, [&](std::size_t index) {
    const auto width = static_cast<int>(index);
    double pairs = 0;
    for (std::size_t i = 0; i < sample_.size(); i += stride) {
      search.ForEachWithin(
          places[sample_[i]], Reach(width, median_variance_),
          [&](std::uint32_t, double) { pairs += static_cast<double>(stride) / 2; });
    }
    // It only ever doubles, so that the model comes to rest.
    while (pairs > kMostPairsPerWidth * static_cast<double>(thinning_[width]))
      thinning_[width] *= 2;
  });
}

void BurstPairs::List(std::span<const Point> places, const Point& offset) {
  std::array<Thinned, kWidths> thinned;
  runner_.ForEach(kWidths, [&](std::size_t index) {
    const auto width = static_cast<int>(index);
    std::vector<Point> kept;
    for (std::uint32_t i = 0; i < places.size(); ++i) {
      if (Scramble(i) % thinning_[width] != 0) continue;
      thinned[index].bursts.push_back(i);
      kept.push_back(places[i]);
    }
    if (!kept.empty()) thinned[index].search.emplace(kept, Reach(width, median_variance_));
  });
  const auto variance_of = [&](std::uint32_t i) {
    return std::min(bursts_[i].variance, kLargestVariance * median_variance_);
  };
  const auto add_pairs = [&](std::uint32_t later, int width, std::vector<BurstPair>& pairs) {
    const Thinned& others = thinned[width];
    if (!others.search) return;
    const double own = variance_of(later) + kKernelWidths[width] * kKernelWidths[width];
    const double height = static_cast<double>(thinning_[width]) / (2 * std::numbers::pi);
    others.search->ForEachWithin(
        {places[later].x - offset.x, places[later].y - offset.y}, Reach(width, variance_of(later)),
        [&](std::uint32_t found, double squared) {
          const std::uint32_t earlier = others.bursts[found];
          if (earlier >= later || bursts_[earlier].time == bursts_[later].time) return;
          const double variance = own + variance_of(earlier);
          const int lag = LagOf(bursts_[later].time - bursts_[earlier].time);
          pairs.push_back(
              {later, earlier,
               static_cast<std::uint8_t>(FamilyOf(later) * kKindsInFamily + width * kLags + lag),
               static_cast<float>(variance),
               static_cast<float>(height * ExpOfMinus(squared / (2 * variance)) / variance)});
        });
  };
  runner_.ForEach(blocks_.size(), [&](std::size_t index) {
    Block& block = blocks_[index];
    for (const std::uint32_t later : block.bursts) {
      for (int width = 0; width < kWidths; ++width) add_pairs(later, width, block.pairs);
    }
  });
}

BurstPairs::ByFamily BurstPairs::Weigh(Block& block) const {
  ByFamily anywhere = ByFamily::Zero();
  auto next = block.pairs.begin();
  for (const std::uint32_t later : block.bursts) {
    auto pair = next;
    const double even = weights_of_anywhere_[FamilyOf(later)] / area_;
    double density = even;
    for (; next != block.pairs.end() && next->later == later; ++next)
      density += weights_[next->kind] * next->kernel;
    const double inverse = 1 / density;
    for (; pair != next; ++pair)
      pair->chance = static_cast<float>(weights_[pair->kind] * pair->kernel * inverse);
    anywhere[FamilyOf(later)] += even * inverse;
  }
  return anywhere;
}

// A minorise-maximise step for the likelihood of each place, given its time and all earlier bursts.
void BurstPairs::RefitWeights() {
  Eigen::ArrayXXd explained = Eigen::ArrayXXd::Zero(kKinds + kFamilies, std::ssize(blocks_));
  runner_.ForEach(blocks_.size(), [&](std::size_t index) {
    auto own = explained.col(static_cast<Eigen::Index>(index));
    own.tail<kFamilies>() = Weigh(blocks_[index]);
    for (const BurstPair& pair : blocks_[index].pairs) own[pair.kind] += pair.chance;
  });
  const Eigen::ArrayXd counts = explained.rowwise().sum() + kPriorPairs;
  for (Eigen::Index family = 0; family < kFamilies; ++family) {
    auto weights = weights_.segment<kKindsInFamily>(family * kKindsInFamily);
    const Eigen::VectorXd by_lag = weights.reshaped(kLags, kWidths).rowwise().sum();
    Eigen::VectorXd inverse_totals =
        ((earlier_counts_.matrix().transpose() * by_lag).array() + weights_of_anywhere_[family])
            .inverse();
    for (Eigen::Index i = 0; const std::uint32_t burst : sample_)
      inverse_totals[i++] *= FamilyOf(burst) == family ? 1 : 0;
    if (inverse_totals.sum() == 0) continue;
    const Eigen::ArrayXd exposure = earlier_counts_.matrix() * inverse_totals;
    const auto own = counts.segment<kKindsInFamily>(family * kKindsInFamily);
    if (family == kBeads) {
      // The burst just before would explain a bead as well, and hide all that the others tell.
      weights.reshaped(kLags, kWidths).rowwise() =
          own.reshaped(kLags, kWidths).colwise().sum() / (exposure.sum() + 1e-9);
    } else {
      weights = own / (exposure.replicate(kWidths, 1) + 1e-9);
    }
    weights_of_anywhere_[family] = counts[kKinds + family] / inverse_totals.sum();
  }
}

void BurstPairs::Refit(std::span<const Point> places) {
  ThinCrowds(places);
  for (Block& block : blocks_) block.pairs.clear();
  List(places, {});
  for (int step = 0; step < kStepsOfWeights; ++step) RefitWeights();
}

BurstPairs::JumpTime BurstPairs::TimeOfJump(std::span<const Point> places, const Point& offset) {
  std::vector<double> densities(bursts_.size());
  for (const std::uint32_t i : sample_) densities[i] = weights_of_anywhere_[FamilyOf(i)] / area_;
  std::vector<std::pair<BurstPair, double>> signed_pairs;
  for (const auto& [shift, sign] : {std::pair(Point{}, -1.0), std::pair(offset, 1.0)}) {
    for (Block& block : blocks_) block.pairs.clear();
    List(places, shift);
    for (const Block& block : blocks_) {
      for (const BurstPair& pair : block.pairs) {
        densities[pair.later] += weights_[pair.kind] * pair.kernel;
        signed_pairs.emplace_back(pair, sign);
      }
    }
  }
  // A pair feels a jump in any frame after its earlier burst, up to the first of its later one. So
  // the total gain changes only at such frames.
  std::vector<double> at_ends(bursts_.size());
  std::vector<double> at_starts(bursts_.size());
  for (const auto& [pair, sign] : signed_pairs) {
    if (bursts_[pair.earlier].last >= bursts_[pair.later].first) continue;
    const double gain = sign * weights_[pair.kind] * pair.kernel / densities[pair.later];
    at_ends[pair.earlier] += gain;
    at_starts[pair.later] -= gain;
  }
  std::map<Frame, double> changes;
  for (std::size_t i = 0; i < bursts_.size(); ++i) {
    if (at_ends[i] != 0) changes[bursts_[i].last + 1] += at_ends[i];
    if (at_starts[i] != 0) changes[bursts_[i].first + 1] += at_starts[i];
  }
  JumpTime best;
  JumpTime running;
  for (const auto& [frame, change] : changes) {
    if (running.gain > best.gain)
      best = {std::midpoint(running.first_after, frame - 1), running.gain};
    running = {frame, running.gain + change};
  }
  return best;
}

}  // namespace unblink
