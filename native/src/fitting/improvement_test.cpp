#include "fitting/improvement_test.h"

#include <algorithm>
#include <vector>

namespace unblink {
namespace {

// The fewest simulations that reach the levels of 5% and of 1%.
constexpr std::size_t kFirstBatch = 19;
constexpr std::size_t kSimulations = 99;
// Gains are like chi-squared values. Below this, their order is an accident of the optimiser, so
// they all count as none, and every simulation gains at least as much.
constexpr double kLeastOrderedGain = 1;
// With half of the first batch ahead of the data, no further simulation could make them stand out.
constexpr double kHopelessPValue = 0.5;
// A judgement of what lies far beyond the first batch: this many times its largest gain, and a gain
// that a chi-squared value with up to 5 degrees of freedom passes less than once in a million.
constexpr double kFarBeyond = 4;
constexpr double kLargeGain = 40;

}  // namespace

std::optional<ImprovementTest> RankGain(double observed, const SimulatedGain& simulate,
                                        TestFor purpose, Runner& runner) {
  if (observed < kLeastOrderedGain) return ImprovementTest{1};
  std::vector<double> gains;
  std::size_t tried = 0;
  const auto gather = [&](std::size_t wanted) {
    while (gains.size() < wanted && tried < 2 * wanted) {
      std::vector<std::optional<double>> batch(std::min(wanted - gains.size(), 2 * wanted - tried));
      runner.RunStage("Looking for clusters", batch.size(),
                      [&](std::size_t i) { batch[i] = simulate(tried + i); });
      tried += batch.size();
      for (const std::optional<double>& gain : batch) {
        if (gain) gains.push_back(*gain);
      }
    }
    return gains.size() == wanted;
  };
  const auto p_value = [&] {
    const auto as_large =
        std::ranges::count_if(gains, [&](double gain) { return gain >= observed; });
    return static_cast<double>(1 + as_large) / static_cast<double>(1 + gains.size());
  };
  if (gather(kFirstBatch)) {
    if (p_value() > kHopelessPValue) return ImprovementTest{p_value()};
    if (purpose == TestFor::kDecision &&
        observed > std::max(kFarBeyond * std::ranges::max(gains), kLargeGain))
      return ImprovementTest{p_value(), /*is_beyond_simulations=*/true};
  }
  if (!gather(kSimulations)) return std::nullopt;
  return ImprovementTest{p_value()};
}

std::optional<ImprovementTest> TestImprovement(const Experiment& data, const ModelFamily& rival,
                                               const std::optional<NullModel>& null,
                                               TestFor purpose) {
  const ContrastFitter plain(data.pattern, data.observed, data.lags, data.runner);
  const PatternSource source = null ? data.PointsOf(null->model) : data.RandomPoints();
  const Eigen::MatrixXd whitening =
      null ? plain.annuli().Whitening(null->model) : Eigen::MatrixXd();
  const auto gain = [&](const ContrastFitter& fitter) {
    return (null ? fitter.FitPairs(null->family, whitening).contrast : fitter.ContrastOfRandom()) -
           fitter.FitPairs(rival, whitening).contrast;
  };
  const auto simulate = [&](std::size_t i) {
    Random random = RandomStream(data.seed, Stream::kImprovementTest, {i});
    const Pattern drawn = source(random);
    return UnlessItFails(drawn,
                         [&] { return gain({drawn, data.observed, data.lags, data.runner}); });
  };
  return RankGain(gain(plain), simulate, purpose, data.runner);
}

}  // namespace unblink
