#include "summary/summary_functions.h"

#include <numbers>

namespace unblink {

using Eigen::ArrayXd;
using enum SummaryFunction;

namespace {

// Judgements: pairs are binned before they are smoothed, in steps far shorter than the kernel, so
// that binning adds no visible error. The upper limit bounds the memory.
constexpr double kBinsPerBandwidth = 32;
constexpr double kFewestFineSteps = 256;
constexpr double kMostFineSteps = 1e5;

std::optional<Pattern> Weighed(const Pattern& pattern, const DensitySmoother* smoother) {
  if (smoother == nullptr) return std::nullopt;
  Pattern weighed = pattern;
  weighed.weights = smoother->AtPoints(pattern.points);
  Eigen::Map<ArrayXd> weights(weighed.weights.data(), std::ssize(weighed.weights));
  weights = weights.inverse();
  if (weights.size() > 0) weights /= weights.mean();
  return weighed;
}

// The chance that a ball holds any of some random points, with this density per area. Its centre
// lies as deep as they do, and the border method keeps it within the slab.
ArrayXd AnyInBalls(const Slab& slab, double density, const ArrayXd& radii) {
  if (slab.is_even()) return -(-density / slab.thickness() * BallVolumes(radii, 3)).expm1();
  constexpr int kDepths = 64;
  constexpr int kSlices = 16;
  return radii.unaryExpr([&](double radius) {
    const double first = slab.ShareBelow(slab.low() + radius);
    const double last = slab.ShareBelow(slab.high() - radius);
    double any = 0;
    for (int i = 0; i < kDepths; ++i) {
      const double z = slab.Quantile(std::lerp(first, last, (i + 0.5) / kDepths));
      double points = 0;
      for (int slice = 0; slice < kSlices; ++slice) {
        const double dz = radius * (2 * (slice + 0.5) / kSlices - 1);
        points += std::numbers::pi * (radius * radius - dz * dz) * density *
                  (slab.ShareBelow(z + dz + radius / kSlices) -
                   slab.ShareBelow(z + dz - radius / kSlices));
      }
      any -= std::expm1(-points) / kDepths;
    }
    return any;
  });
}

}  // namespace

const Radii& SummarySettings::RadiiOf(SummaryFunction function) const {
  return function == kF || function == kG || function == kJ || function == kA ? nearest_radii
                                                                              : radii;
}

Summarizer::Summarizer(const Pattern& pattern, const ObservedRegion& observed,
                       const SummarySettings& settings, Runner& runner)
    : weighed_(Weighed(pattern, settings.smoother.get())),
      pattern_(weighed_ ? *weighed_ : pattern),
      observed_(observed),
      settings_(settings),
      runner_(runner),
      search_(pattern.points, StripHeight(pattern.points.size(), observed.region().area(),
                                          settings.radii.longest)) {}

ArrayXd Summarizer::K() {
  if (k_.size() > 0) return k_;
  k_ = settings_.border_k
           ? BorderEstimates(pattern_, search_, observed_, settings_.radii, runner_).K()
           : RunningSum(KIncrements(pattern_, search_, observed_, settings_.radii, settings_.weight,
                                    settings_.lags, runner_));
  return k_;
}

ArrayXd Summarizer::PairCorrelation(LagRange lags) {
  const double reach = settings_.radii.longest + settings_.bandwidth;
  const Radii fine{
      reach, static_cast<Eigen::Index>(std::clamp(kBinsPerBandwidth * reach / settings_.bandwidth,
                                                  kFewestFineSteps, kMostFineSteps))};
  return SmoothPairCorrelation(
      KIncrements(pattern_, search_, observed_, fine, settings_.weight, lags, runner_), fine,
      settings_.radii.values(), settings_.bandwidth, observed_.dimensions());
}

const ArrayXd& Summarizer::F() {
  if (f_.size() == 0)
    f_ = BorderEstimates(pattern_, search_, observed_, settings_.nearest_radii, runner_).F();
  return f_;
}

const ArrayXd& Summarizer::G() {
  if (g_.size() == 0)
    g_ = BorderEstimates(pattern_, search_, observed_, settings_.nearest_radii, runner_).G();
  return g_;
}

ArrayXd Summarizer::Estimate(SummaryFunction function) {
  switch (function) {
    case kK:
      return K();
    case kL:
      return BallRadii(K(), observed_.dimensions());
    case kPairCorrelation:
      return PairCorrelation(settings_.lags);
    case kF:
      return F();
    case kG:
      return G();
    case kJ:
      return JFrom(G(), F());
    case kA:
      return BorderEstimates(pattern_, search_, observed_, settings_.nearest_radii, runner_)
          .A(settings_.discount);
    case kMark:
      break;
  }
  // Each is relative to its own share of all pairs, so their ratio is the mark correlation.
  return PairCorrelation({0, settings_.mark_lag}) / PairCorrelation({});
}

ArrayXd Summarizer::OfRandom(SummaryFunction function) const {
  ArrayXd radii = settings_.RadiiOf(function).values();
  if (function == kK) return BallVolumes(radii, observed_.dimensions());
  if (function == kL) return radii;
  if (function != kF && function != kG && function != kA) return ArrayXd::Ones(radii.size());
  const double heaviest = pattern_.weights.empty() ? 1 : std::ranges::max(pattern_.weights);
  const double marked = (function == kA ? 1 - settings_.discount : 1) *
                        static_cast<double>(pattern_.points.size()) / heaviest /
                        observed_.region().area();
  const std::optional<DepthView>& depth = observed_.depth();
  const ArrayXd any =
      depth ? AnyInBalls(depth->slab(), marked, radii) : -(-marked * BallVolumes(radii, 2)).expm1();
  return function == kA ? 1 - any : any;
}

}  // namespace unblink
