#include "kinetics/precision.h"

#include <algorithm>
#include <cmath>

#include "data/frame_search.h"
#include "numerics/parallel_sum.h"
#include "photophysics/position_error.h"

namespace unblink {
namespace {

// Judgements. Steps are collected so far out that the longest are nearly all between distinct
// molecules, which shows their level even if the stated uncertainty is several times too small.
constexpr double kLeastRadius = 500;  // In nm.
constexpr double kRadiusInUncertainties = 15;

// Judgements, for expectation-maximisation. It starts from the shortest quarter of the steps, which
// are repeats even where most pairs are of distinct molecules, and from a sparse, clean recording.
constexpr double kStartingQuantile = 0.25;
constexpr double kStartingStrayPairs = 0.02;
constexpr double kStartingRepeatShare = 0.8;
constexpr int kIterations = 40;  // The result says whether these were enough.

// Derived: successive steps share a localization, so their squared lengths have a correlation of
// 1/4. With a step on each side, that raises the variance of the mean by up to a half.
constexpr double kVarianceInflation = 1.5;

// Judgements that bound time and memory. 100,000 repeats give the scale to about 0.2%.
constexpr std::size_t kMostStarts = 100'000;
constexpr std::size_t kMostSteps = 1'000'000;
constexpr std::size_t kMostSearches = 10'000'000;

struct Step {
  double squared_length;
  double stated_variance;
};

std::vector<Step> StepsAhead(const Recording& recording, StepRange range, double radius,
                             Runner& runner) {
  const auto& localizations = recording.localizations;
  const FrameSearch search(localizations);
  std::vector<Step> steps;
  const std::size_t stride =
      1 + std::max(localizations.size() / kMostStarts,
                   localizations.size() * (range.longest - range.shortest) / kMostSearches);
  for (std::size_t i = 0; i < localizations.size() && steps.size() < kMostSteps; i += stride) {
    runner.CheckCancel();
    const Localization& start = localizations[i];
    for (Frame lag = range.shortest; lag <= range.longest; ++lag) {
      search.ForEachWithin(start.frame + lag, start, radius,
                           [&](std::uint32_t end, double squared) {
                             steps.push_back({squared, PairVariance(start, localizations[end])});
                           });
    }
  }
  return steps;
}

}  // namespace

Precision EstimatePrecision(const Recording& recording, const Known& known, Runner& runner,
                            StepRange range) {
  constexpr double kStrayPair = (1 + kStrayVariance) / 2;
  // A judgement. With no limit, usual and stray repeats could trade places.
  constexpr double kMostStrayPairs = 0.3;
  constexpr double kSmallestVariance = 1e-8;
  const double radius = range.radius.value_or(
      std::max(kLeastRadius, kRadiusInUncertainties * recording.median_uncertainty));
  const std::vector<Step> steps = StepsAhead(recording, range, radius, runner);
  if (steps.empty()) return {};

  std::vector<double> ratios;
  ratios.reserve(steps.size());
  for (const Step& step : steps) ratios.push_back(step.squared_length / step.stated_variance);
  // For repeats, a ratio is the variance times a chi-squared with 2 degrees of freedom.
  double variance =
      std::max(Quantile(ratios, kStartingQuantile) / (-2 * std::log(1 - kStartingQuantile)),
               kSmallestVariance);
  double stray_pairs = kStartingStrayPairs;
  double repeat_share = kStartingRepeatShare;
  const auto count = static_cast<double>(steps.size());
  double last_step = 0;  // Of the log of the scale.
  for (int iteration = 0; iteration < kIterations; ++iteration) {
    if (known.precision_scale) variance = std::pow(*known.precision_scale, 2);
    const auto add_step = [&](std::size_t i, Eigen::ArrayXXd& sums) {
      // Densities of the squared length.
      const double mean = 2 * variance * steps[i].stated_variance;
      const double ratio = steps[i].squared_length / mean;
      const double usual = (1 - stray_pairs) * std::exp(-ratio) / mean;
      const double stray = stray_pairs * std::exp(-ratio / kStrayPair) / (mean * kStrayPair);
      const double total = usual + stray + (1 / repeat_share - 1) / (radius * radius);
      sums(0) += (usual + stray) / total;
      sums(1) += stray / total;
      sums(2) += ratio * (usual + stray / kStrayPair) / total;
    };
    const Eigen::ArrayXXd sums = SumOverItems(steps.size(), 3, 1, runner, add_step);
    const double repeats = sums(0) + 1e-9;
    const double strays = sums(1);
    const double scatter = sums(2);
    last_step = std::abs(std::log(scatter / repeats)) / 2;
    variance = std::max(variance * scatter / repeats, kSmallestVariance);
    stray_pairs = std::min(strays / repeats, kMostStrayPairs);
    repeat_share = std::min(repeats / count, 1 - 1e-6);
  }

  const double repeats = repeat_share * count;
  const double log_error = std::sqrt(kVarianceInflation / (4 * repeats));
  return {known.precision_scale ? Exactly(*known.precision_scale)
                                : LogInterval(std::sqrt(variance), log_error),
          1 - std::sqrt(1 - stray_pairs), repeats, known.precision_scale || last_step < log_error,
          repeats / std::min<double>(recording.count(), kMostStarts)};
}

}  // namespace unblink
