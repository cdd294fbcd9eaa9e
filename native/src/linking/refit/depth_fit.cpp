#include "linking/refit/depth_fit.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <vector>

#include "geometry/neighbor_search.h"
#include "numerics/fast_exp.h"
#include "numerics/statistics.h"

namespace unblink {
namespace {

// The numbers in this file are judgements.

// More chains would add time, and hardly any precision.
constexpr std::size_t kMostChains = 10'000;

// The neighbours that tell a blink's depth: those in a tight cluster, in a wider one, and on a
// membrane. Each kind has a lateral reach and a spread along z, both in position errors.
constexpr std::size_t kReaches = 3;
using ByReach = std::array<double, kReaches>;
constexpr ByReach kLateralReaches = {4, 9, 12};
constexpr ByReach kAxialSpreads = {2, 5, 0};
// The last reach holds at least so many molecules on average, and a crowd is thinned to so many.
constexpr double kFewestOnMembrane = 12;
constexpr std::size_t kMostNeighbours = 24;

struct MoleculeSite : Point {
  Depth depth;
  Frame frame = 0;
  BlinkIndex head = kNoBlink;
};

struct Neighbour {
  Depth depth;
  double squared = 0;  // Its lateral distance.
};

// The density of depths at a blink is a mixture of the Gaussian of all, with a weight of 1, and a
// kernel for each neighbour, with the weight of its reach.
struct DepthKernels {
  ByReach heights{};  // Their sums, over the height of that Gaussian.
  ByReach counts{};

  double Height(const ByReach& weights) const {
    return std::inner_product(weights.begin(), weights.end(), heights.begin(), 1.0);
  }
  double Total(const ByReach& weights) const {
    return std::inner_product(weights.begin(), weights.end(), counts.begin(), 1.0);
  }
};

std::vector<MoleculeSite> SitesOf(const DrawnChains& chains) {
  std::vector<MoleculeSite> sites;
  for (const BlinkIndex head : chains.heads) {
    const SufficientStatistics all = chains.partition.StatisticsOfMolecule(head);
    if (chains.is_background[head] == 0 && all.axial.weight > 0)
      sites.push_back(
          {all.Centre(), all.axial.Mean(), chains.partition.blinks()[head].first, head});
  }
  return sites;
}

class Neighbourhoods {
 public:
  Neighbourhoods(const Recording& recording, const DrawnChains& chains, double precision,
                 PossiblePieces pieces, const DepthModel& model)
      : partition_(chains.partition),
        model_(model),
        sites_(SitesOf(chains)),
        reach_(std::max(kLateralReaches.back() * precision,
                        std::sqrt(kFewestOnMembrane * recording.area / std::numbers::pi /
                                  static_cast<double>(sites_.size() + 1)))),
        search_(sites_, reach_) {
    constexpr double kSpotRadius = 1.8;  // In position errors.
    constexpr double kShareOfMiddleHalf = 0.25;
    for (std::size_t k = 0; k < kReaches; ++k) {
      squared_reaches_[k] = std::pow(k + 1 < kReaches ? kLateralReaches[k] * precision : reach_, 2);
      spread_variances_[k] = std::pow(kAxialSpreads[k] * precision, 2);
    }
    if (pieces == PossiblePieces::kOnSameSpot) {
      squared_spot_ = std::pow(kSpotRadius * precision, 2);
    } else {
      apart_ = static_cast<Frame>(kShareOfMiddleHalf * recording.MiddleHalf());
    }
  }

  // Calls visit(blink, its depth, neighbours) for each blink of a chain that has a depth.
  template <class Visit>
  void ForEachBlink(BlinkIndex head, const Visit& visit) const {
    std::array<Neighbour, kMostNeighbours> all;
    const std::span<const Neighbour> neighbours(all.data(), Find(head, all));
    for (BlinkIndex blink = head; blink != kNoBlink; blink = partition_.next(blink)) {
      if (const Depth& own = partition_.depths()[blink]; own.is_known())
        visit(blink, Depth{own.z, own.variance + model_.shared_variance}, neighbours);
    }
  }

  bool IsClose(const Neighbour& neighbour) const {
    return neighbour.squared <= squared_reaches_[0];
  }

  DepthKernels At(const Depth& own, std::span<const Neighbour> neighbours) const {
    constexpr double kNegligibleExponent = 8;
    const double of_all = own.variance + model_.variance;
    const double own_exponent = std::min(own.z * own.z / (2 * of_all), kLargestDepthExponent);
    DepthKernels kernels;
    for (const auto& [other, squared] : neighbours) {
      for (std::size_t k = 0; k < kReaches; ++k) {
        if (squared > squared_reaches_[k]) continue;
        kernels.counts[k] += 1;
        const double weight = 1 / (own.variance + other.variance + spread_variances_[k]);
        const double exponent = (own.z - other.z) * (own.z - other.z) * weight / 2;
        if (exponent < kNegligibleExponent)
          kernels.heights[k] += std::sqrt(of_all * weight) * ExpOfMinus(exponent - own_exponent);
      }
    }
    return kernels;
  }

 private:
  // The nearest, without any that may be a piece of the chain's own molecule.
  std::size_t Find(BlinkIndex head, std::array<Neighbour, kMostNeighbours>& nearest) const {
    const Frame frame = partition_.blinks()[head].first;
    const auto is_nearer = [](const Neighbour& a, const Neighbour& b) {
      return a.squared < b.squared;
    };
    std::size_t count = 0;
    const auto consider = [&](std::uint32_t i, double squared) {
      const MoleculeSite& site = sites_[i];
      if (site.head == head || std::abs(site.frame - frame) <= apart_ || squared < squared_spot_)
        return;
      if (count == nearest.size()) {
        if (squared >= nearest.front().squared) return;
        std::ranges::pop_heap(nearest, is_nearer);
        --count;
      }
      nearest[count++] = {site.depth, squared};
      std::push_heap(nearest.begin(), nearest.begin() + static_cast<std::ptrdiff_t>(count),
                     is_nearer);
    };
    search_.ForEachWithin(partition_.StatisticsOfMolecule(head).Centre(), reach_, consider);
    return count;
  }

  const Partition& partition_;
  const DepthModel& model_;
  std::vector<MoleculeSite> sites_;
  double reach_;
  NeighborSearch search_;
  ByReach squared_reaches_{};
  ByReach spread_variances_{};
  Frame apart_ = -1;
  double squared_spot_ = 0;
};

// Those under which the neighbours best predict each molecule's first blink, by multiplicative
// steps that each raise the likelihood.
ByReach WeightsOfReaches(const std::vector<DepthKernels>& observations) {
  constexpr int kIterations = 40;
  constexpr double kStartingWeight = 0.1;
  constexpr double kLargestWeight = 3;  // The Gaussian must keep every depth possible.
  ByReach weights;
  weights.fill(kStartingWeight);
  for (int iteration = 0; iteration < kIterations; ++iteration) {
    ByReach gains{};
    ByReach costs{};
    for (const DepthKernels& kernels : observations) {
      const double height = kernels.Height(weights);
      const double total = kernels.Total(weights);
      for (std::size_t k = 0; k < kReaches; ++k) {
        gains[k] += kernels.heights[k] / height;
        costs[k] += kernels.counts[k] / total;
      }
    }
    for (std::size_t k = 0; k < kReaches; ++k)
      weights[k] = std::min(weights[k] * gains[k] / (costs[k] + 1), kLargestWeight);
  }
  return weights;
}

// A molecule at some depth makes another more likely there than the rest of their neighbours tell.
// This compares how often close molecules are level with what those others predict.
class ExcessOfLevelPairs {
 public:
  void Add(const Neighbourhoods& around, const Depth& own, std::span<const Neighbour> neighbours,
           const ByReach& weights, double variance_of_all) {
    const auto gaussian = [](const Depth& a, const Depth& b) {
      return std::exp(-SquaredScore(a, b) / 2) / std::sqrt(a.variance + b.variance);
    };
    const DepthKernels all = around.At(own, neighbours);
    for (const Neighbour& neighbour : neighbours) {
      if (!around.IsClose(neighbour)) continue;
      const DepthKernels one = around.At(own, {&neighbour, 1});
      seen_ += gaussian(own, neighbour.depth);
      predicted_ += gaussian(own, {0, variance_of_all}) *
                    (1 + all.Height(weights) - one.Height(weights)) /
                    (1 + all.Total(weights) - one.Total(weights));
      ++pairs_;
    }
  }

  double Factor() const {
    constexpr double kPairsOfPrior = 30;
    constexpr double kLargestFactor = 3;
    if (predicted_ == 0) return 1;
    return std::clamp(std::lerp(1, seen_ / predicted_, pairs_ / (pairs_ + kPairsOfPrior)), 1.0,
                      kLargestFactor);
  }

 private:
  double seen_ = 0;
  double predicted_ = 0;
  double pairs_ = 0;
};

// The depth of each burst of a chain, with the variance of its own error alone.
void ListBursts(const Partition& partition, BlinkIndex head, std::vector<Depth>& bursts) {
  bursts.clear();
  AxialStatistics burst;
  for (BlinkIndex blink = head; blink != kNoBlink; blink = partition.next(blink)) {
    burst = burst + AxialStatistics::Of(partition.depths()[blink]) *
                        kAxialWeights[partition.error_kind(blink)];
    const BlinkIndex next = partition.next(blink);
    if (next != kNoBlink && LinkBetween(partition.blinks(), blink, next).between_bursts == 0)
      continue;
    if (burst.weight > 0) bursts.push_back(burst.Mean());
    burst = {};
  }
}

}  // namespace

DepthModel StartingDepths(std::span<const Depth> depths) {
  // Of the typical variance of a blink. Bursts must be linked before they can show a shared error.
  constexpr double kStartingSharedVariance = 0.5;
  constexpr double kLeastVariance = 0.01;
  std::vector<double> variances;
  for (const Depth& depth : depths) {
    if (depth.is_known()) variances.push_back(depth.variance);
  }
  if (variances.empty()) return {};
  const double typical = Quantile(std::move(variances), 0.5);
  // Imprecise blinks tell less of the spread.
  double excess = 0;
  double total = 0;
  for (const Depth& depth : depths) {
    if (!depth.is_known()) continue;
    const double weight = 1 / (typical + depth.variance);
    excess += weight * (depth.z * depth.z - depth.variance);
    total += weight;
  }
  return {std::max(excess / total, kLeastVariance * typical), kStartingSharedVariance * typical};
}

// One step of Fisher scoring, on the differences between two bursts of a chain.
void RefitSharedDepthError(const DrawnChains& chains, double step, DepthModel& model) {
  if (model.variance == 0) return;
  double score = 0;
  double information = 0;
  std::vector<Depth> bursts;
  for (std::size_t i = 0; i < chains.heads.size(); i += 1 + chains.heads.size() / kMostChains) {
    ListBursts(chains.partition, chains.heads[i], bursts);
    // Each burst is paired with one half a chain later, since drift shows only over long times.
    const std::size_t half = (bursts.size() + 1) / 2;
    for (std::size_t j = 0; j + half < bursts.size(); ++j) {
      const Depth& other = bursts[j + half];
      const double variance = bursts[j].variance + other.variance + 2 * model.shared_variance;
      score += (std::pow(bursts[j].z - other.z, 2) / variance - 1) / variance;
      information += 2 / (variance * variance);
    }
  }
  if (information == 0) return;
  const double estimate = std::max(model.shared_variance + score / information, 0.0);
  model.shared_variance = std::lerp(model.shared_variance, estimate, step);
}

void RefitDepthShape(const Recording& recording, const DrawnChains& chains, double precision,
                     PossiblePieces pieces, DepthModel& model, Runner& runner) {
  if (model.variance == 0) return;
  const Neighbourhoods around(recording, chains, precision, pieces, model);
  using Neighbours = std::span<const Neighbour>;
  const auto for_some_molecules = [&](const auto& visit) {
    for (std::size_t i = 0; i < chains.heads.size(); i += 1 + chains.heads.size() / kMostChains) {
      const BlinkIndex head = chains.heads[i];
      if (chains.is_background[head] != 0) continue;
      around.ForEachBlink(head, [&](BlinkIndex blink, const Depth& own, Neighbours neighbours) {
        if (blink == head) visit(own, neighbours);
      });
    }
  };
  std::vector<DepthKernels> observations;
  for_some_molecules([&](const Depth& own, Neighbours neighbours) {
    observations.push_back(around.At(own, neighbours));
  });
  const ByReach weights = WeightsOfReaches(observations);
  ExcessOfLevelPairs excess;
  for_some_molecules([&](const Depth& own, Neighbours neighbours) {
    excess.Add(around, own, neighbours, weights, model.variance);
  });
  model.beside_molecule = excess.Factor();

  model.shape.assign(chains.partition.size(), 1);
  runner.ForEachItem(chains.heads.size(), [&](std::size_t i) {
    around.ForEachBlink(
        chains.heads[i], [&](BlinkIndex blink, const Depth& own, Neighbours neighbours) {
          const DepthKernels kernels = around.At(own, neighbours);
          model.shape[blink] = static_cast<float>(kernels.Height(weights) / kernels.Total(weights));
        });
  });
}

}  // namespace unblink
