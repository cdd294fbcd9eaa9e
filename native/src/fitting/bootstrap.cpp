#include "fitting/bootstrap.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <span>
#include <utility>

namespace unblink {
namespace {

using Eigen::ArrayXd;
using Eigen::Index;

// What a fit expects of a function. Where its model has no theory, any constant will do.
ArrayXd Expected(SummaryFunction function, const SummarySettings& settings,
                 const PairAnnuli& annuli, const PointModel& model) {
  using enum SummaryFunction;
  const auto k_at = [&](const ArrayXd& radii) -> ArrayXd {
    return annuli.BaselineK(PairAnnuli::Steps(model.ExcessK(annuli.edges)), radii) +
           model.ExcessK(radii);
  };
  const ArrayXd radii = settings.RadiiOf(function).values();
  if (function == kK) return k_at(radii);
  if (function == kL) return (k_at(radii).max(0.0) / std::numbers::pi).sqrt();
  if (function == kPairCorrelation) {
    // Judgements of steps that are fine beside the kernel, and still quick.
    constexpr double kStepsPerBandwidth = 4;
    constexpr double kMostSteps = 1000;
    const double reach = settings.radii.longest + settings.bandwidth;
    const Radii fine{reach, static_cast<Index>(std::min(
                                kStepsPerBandwidth * reach / settings.bandwidth, kMostSteps))};
    ArrayXd increments = ArrayXd::Zero(fine.steps + 1);
    increments.tail(fine.steps) = PairAnnuli::Steps(k_at(fine.values()));
    return SmoothPairCorrelation(increments, fine, radii,
                                 std::max(settings.bandwidth, fine.step()));
  }
  if (function == kMark || model.traits().is_pairs_only) return 0 * radii;
  const NeighbourCurves theory(model, radii);
  if (function == kJ) return theory.J(model, 0 * radii, annuli.Unevenness(model, radii));
  if (function == kA) return theory.A(model, settings.discount);
  return function == kG ? theory.G(model) : 1 - theory.A(model, 0) / theory.J(model);
}

ArrayXd JoinedTheory(const FitTestSettings& test, const PairAnnuli& annuli,
                     const PointModel& model) {
  const Index length = test.summary.radii.steps + 1;
  ArrayXd joined(length * std::ssize(test.functions));
  for (Index row = 0; const SummaryFunction function : test.functions) {
    auto expected = joined.segment(row, length);
    expected = Expected(function, test.summary, annuli, model);
    // At the distance 0 only g is measured, and the rounding of the others must not be ranked.
    if (function != SummaryFunction::kPairCorrelation) expected[0] = 0;
    row += length;
  }
  return joined;
}

struct Replicate {
  PointModel model;
  ArrayXd residuals;  // Empty if it is not in the test.
};
using Attempts = std::vector<std::optional<Replicate>>;

std::optional<EnvelopeTest> RankResiduals(const Experiment& data, const ContrastFitter& fitter,
                                          const PointModel& model, const FitTestSettings& test,
                                          const Attempts& attempts) {
  constexpr Index kFewestCurves = 20;  // Of which one is 5%.
  std::vector<const ArrayXd*> residuals;
  for (const std::optional<Replicate>& attempt : attempts) {
    if (attempt && attempt->residuals.size() > 0) residuals.push_back(&attempt->residuals);
  }
  if (std::ssize(residuals) + 1 < kFewestCurves) return std::nullopt;
  const ArrayXd theory = JoinedTheory(test, fitter.annuli(), model);
  Eigen::ArrayXXd curves(theory.size(), residuals.size() + 1);
  curves.col(0) = JoinedCurves(data.pattern, data, test.functions, test.summary);
  for (Index i = 1; const ArrayXd* own : residuals) curves.col(i++) = theory + *own;
  if (curves.isNaN().rowwise().any().all()) return std::nullopt;
  return RankCurves(curves, test.functions, test.summary, test.order);
}

}  // namespace

bool FollowsClosely(const std::vector<SummaryFunction>& functions, const EnvelopeTest& test) {
  // The area between a curve and the model's, over that between the model's and its far end. A
  // judgement: Gaussians fitted to discs leave 0.06 or more, and chance 0.02 among 20,000
  // molecules.
  constexpr double kLargestMisfit = 0.04;
  if (functions != std::vector{SummaryFunction::kPairCorrelation, SummaryFunction::kJ})
    return false;
  return std::ranges::all_of(test.bands, [](const EnvelopeBand& band) {
    return (band.observed - band.mean).abs().sum() <
           kLargestMisfit * (band.mean - band.mean[band.mean.size() - 1]).abs().sum();
  });
}

BootstrapResult Bootstrap(const Experiment& data, const ContrastFitter& fitter,
                          const ModelFamily& family, const PointModel& model, int count,
                          const std::optional<FitTestSettings>& test) {
  const int tested = test ? test->simulations : 0;
  ModelFamily unshrunk = family;
  unshrunk.shrinks_variation = false;
  const PatternSource source = data.PointsOf(model);
  Attempts attempts;
  const auto attempt_up_to = [&](int total) {
    const std::size_t done = attempts.size();
    attempts.resize(total);
    data.runner.RunStage("Bootstrap", attempts.size() - done, [&](std::size_t task) {
      const std::size_t i = done + task;
      Random random = RandomStream(data.seed, Stream::kBootstrap, {i});
      const Pattern drawn = source(random);
      attempts[i] = UnlessItFails(drawn, [&] {
        const ContrastFitter own(drawn, data.observed, data.lags, data.runner);
        Replicate replicate{own.Fit(unshrunk).model};
        if (test && std::cmp_less(i, tested)) {
          replicate.residuals = JoinedCurves(drawn, data, test->functions, test->summary) -
                                JoinedTheory(*test, own.annuli(), replicate.model);
        }
        return replicate;
      });
    });
  };

  BootstrapResult result;
  const bool may_stop = test && test->stops_if_close && count < tested;
  for (const int total : {may_stop ? count : 0, std::max(count, tested)}) {
    if (total == 0) continue;
    attempt_up_to(total);
    if (!test) break;
    result.tested = std::min(total, tested);
    result.test = RankResiduals(data, fitter, model, *test, attempts);
    if (result.test && FollowsClosely(test->functions, *result.test)) break;
  }
  for (const std::optional<Replicate>& attempt : std::span(attempts).first(count)) {
    if (attempt) result.refits.push_back(attempt->model);
  }
  return result;
}

}  // namespace unblink
