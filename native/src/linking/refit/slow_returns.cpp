#include "linking/refit/slow_returns.h"

#include <algorithm>
#include <cmath>

#include "data/lag_bins.h"
#include "data/spot_pairs.h"
#include "kinetics/trace_model_fit.h"
#include "numerics/parallel_sum.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;

// The numbers in this file are judgements, unless they say otherwise.
constexpr double kBinGrowth = 1.6;
// In squared standard deviations of a pair's distance. The pairs beyond hold exp(-9) of the weight.
constexpr double kSquaredPairReach = 9;
// The best of about ten dark times passes this by chance in under one recording of 100.
constexpr double kLeastDeviance = 13;
constexpr double kMostReturnsPerMolecule = 0.5;  // At one time.
constexpr int kIterations = 60;

struct Excess {
  double pairs = 0;  // In units of the shape.
  double deviance = 0;
};

// Fits Poisson counts as a multiple of `chance` plus one of `shape`.
Excess FitExcess(const ArrayXd& counts, const ArrayXd& chance, const ArrayXd& shape) {
  const ArrayXd null = chance / chance.sum() + 1e-12;
  const ArrayXd rival = shape / shape.sum();
  double share = 0.1;
  for (int iteration = 0; iteration < kIterations; ++iteration)
    share *= (counts * rival / (share * rival + (1 - share) * null)).sum() / counts.sum();
  return {share * counts.sum() / shape.sum(),
          2 * (counts * (share * rival / null + 1 - share).max(1e-12).log()).sum()};
}

}  // namespace

void AddSlowReturns(const Recording& recording, std::span<const DrawnMolecule> molecules,
                    TraceModel& model, Runner& runner) {
  if (molecules.empty()) return;
  const SpotPairs pairs(molecules, kSquaredPairReach, /*blur=*/0, runner);
  const LagBins bins(recording.last_frame - recording.first_frame, kBinGrowth);
  // Twice the Gaussian weight has a mean of 1 on one spot, and the variance of a Poisson count
  // among neighbours.
  const auto add_pairs = [&](std::size_t a, Eigen::ArrayXXd& sums) {
    pairs.ForEachOf(static_cast<std::uint32_t>(a), [&](const SpotPair& pair) {
      const Frame lag = std::abs(molecules[pair.a].first_frame - molecules[pair.b].first_frame);
      if (lag > 0) sums(bins.Of(lag)) += 2 * std::exp(-pair.squared / (2 * pair.variance));
    });
  };
  const ArrayXd counts = SumOverItems(molecules.size(), bins.size(), 1, runner, add_pairs);
  if (counts.sum() == 0) return;
  std::vector<Frame> frames;
  double linked = 0;  // Returns.
  for (const DrawnMolecule& molecule : molecules) {
    frames.push_back(molecule.first_frame);
    linked += molecule.runs - 1;
  }
  SortFrames(frames);
  const ArrayXd all_pairs = bins.CountPairs(frames);
  ArrayXd edges(bins.size() + 1);
  ArrayXd watched(bins.size());  // The molecules that are early enough to return at each lag.
  for (Eigen::Index bin = 0; bin <= bins.size(); ++bin) edges[bin] = bins.first(bin) - 1;
  for (Eigen::Index bin = 0; bin < bins.size(); ++bin) {
    watched[bin] = static_cast<double>(
        std::ranges::upper_bound(frames, recording.last_frame - bins.centre(bin)) - frames.begin());
  }

  Excess best{.deviance = kLeastDeviance};
  DarkTime* chosen = nullptr;
  for (DarkTime& dark : model.dark_times) {
    if (dark.mean < kBurstGap || dark.mean > LongestDarkTimeOfProtein(recording)) continue;
    const ArrayXd waiting = (-edges / dark.mean).exp();
    const Excess excess = FitExcess(
        counts, all_pairs, watched * (waiting.head(bins.size()) - waiting.tail(bins.size())));
    if (excess.deviance <= best.deviance) continue;
    best = excess;
    chosen = &dark;
  }
  if (chosen == nullptr) return;

  // Shrinking makes the step rise from nothing at the threshold, so that a seed cannot tip it.
  const double returning =
      std::min(best.pairs * (1 - kLeastDeviance / best.deviance), kMostReturnsPerMolecule);
  const double added = returning * static_cast<double>(molecules.size());
  const double share = added / (linked + added);
  for (DarkTime& dark : model.dark_times) dark.share *= 1 - share;
  chosen->share += share;
  model.bleach_chance *= 1 - returning;
}

}  // namespace unblink
