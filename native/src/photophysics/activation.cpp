#include "photophysics/activation.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <boost/math/tools/roots.hpp>

namespace unblink {
namespace {

// Judgements, for the steps of an observed profile. With n births each step holds 1.5 sqrt(n), so
// that steps get both shorter and more precise with more data. Twenty give a level to about 22%.
constexpr double kFewestBirthsPerStep = 20;
constexpr double kBirthsPerStepFactor = 1.5;

// A judgement: the delay is capped at this share of the recording, to leave time to fit a rate in.
constexpr double kLongestDelayShare = 0.5;
// A judgement: the fit is judged only after so many mean delays, since a fixed delay describes the
// start of the recording poorly.
constexpr double kDelaysSkipped = 2;

// Mean and variance of the density proportional to exp(-decay t) for t from 0 to 1.
double TruncatedMean(double decay) {
  return std::abs(decay) < 1e-4 ? 0.5 - decay / 12 : 1 / decay - 1 / std::expm1(decay);
}

double TruncatedVariance(double decay) {
  if (std::abs(decay) < 1e-2) return 1.0 / 12;
  return 1 / (decay * decay) - 1 / std::pow(2 * std::sinh(decay / 2), 2);
}

}  // namespace

ActivationProfile::ActivationProfile(const Recording& recording, std::span<const Frame> births,
                                     BirthProfile kind)
    : first_frame_(recording.first_frame), starts_{recording.first_frame} {
  const auto count = static_cast<double>(births.size());
  if (kind == BirthProfile::kSteady || births.empty()) {
    levels_ = {1 / recording.frames()};
    return;
  }
  if (kind == BirthProfile::kExponential) {
    const ExponentialActivation fit = FitExponentialActivation(recording, {births, count});
    rate_ = fit.rate;
    levels_ = {fit.ShareBy(1)};
    return;
  }
  // Steps with equally many births follow a fast change where there are data to show it.
  const auto per_step = static_cast<std::size_t>(
      std::max(kFewestBirthsPerStep, kBirthsPerStepFactor * std::sqrt(count)));
  for (auto begin = births.begin(); begin != births.end();) {
    const bool is_last = static_cast<std::size_t>(births.end() - begin) < 2 * per_step;
    const auto end = is_last ? births.end()
                             : std::upper_bound(begin, births.end(),
                                                begin[static_cast<std::ptrdiff_t>(per_step) - 1]);
    const Frame next_start = end == births.end() ? recording.last_frame + 1 : *(end - 1) + 1;
    levels_.push_back(static_cast<double>(end - begin) / count / (next_start - starts_.back()));
    starts_.push_back(next_start);
    begin = end;
  }
}

double ActivationProfile::At(Frame frame) const {
  // A bisection with no branch, since it is asked for every blink in every round.
  std::size_t step = 0;
  for (std::size_t left = starts_.size(); left > 1; left -= left / 2)
    step += starts_[step + left / 2] <= frame ? left / 2 : 0;
  const double level = levels_[step];
  return rate_ == 0 ? level : level * std::exp(-rate_ * (frame - first_frame_));
}

double ExponentialActivation::ShareBy(double time) const {
  time = std::clamp(time, 0.0, frames);
  return rate == 0 ? time / frames : std::expm1(-rate * time) / std::expm1(-rate * frames);
}

ExponentialActivation FitExponentialActivation(const Recording& recording,
                                               const ActivationEvents& events) {
  const auto count = static_cast<double>(events.frames.size());
  const auto without_background = [&](double all, double even) {
    return (all - events.even_share * even) / (1 - events.even_share);
  };
  const double mean_frame =
      std::accumulate(events.frames.begin(), events.frames.end(), 0.0) / count;
  const double delay = std::min(events.delay, recording.frames() * kLongestDelayShare);
  ExponentialActivation fit;
  fit.frames = recording.frames() - delay;
  fit.independent = events.independent;
  const double mean_time =
      without_background(mean_frame - recording.first_frame + 0.5, recording.frames() / 2) - delay;
  // The range searched for the decay over the whole recording. Judgements: a much steeper rise
  // would overflow exp, and the steepest fall is over within a frame of any real recording.
  constexpr double kSteepestRise = -500;
  constexpr double kSteepestFall = 1e7;
  const double target = std::clamp(mean_time / fit.frames, TruncatedMean(kSteepestFall),
                                   TruncatedMean(kSteepestRise));
  const auto [low, high] = boost::math::tools::bisect(
      [&](double decay) { return TruncatedMean(decay) - target; }, kSteepestRise, kSteepestFall,
      [](double a, double b) { return b - a < 1e-8 * (1 + std::abs(a)); });
  const double decay = (low + high) / 2;
  fit.rate = decay / fit.frames;
  fit.rate_error = 1 / (fit.frames * std::sqrt(events.independent * TruncatedVariance(decay)));

  // Kolmogorov's distance, past the delay. A misfit must be both certain and large enough to
  // matter. With a known rate, chance exceeds the critical value with a probability of about
  // 2 exp(-2 * 1.5^2), or 2%, and with a fitted rate less often. Both limits are judgements.
  constexpr double kCriticalValue = 1.5;
  constexpr double kHarmlessDistance = 0.03;
  double distance = 0;
  for (auto next = events.frames.begin(); next != events.frames.end();) {
    const double time = *next - recording.first_frame + 1.0;
    next = std::upper_bound(next, events.frames.end(), *next);
    const double share = without_background(
        static_cast<double>(next - events.frames.begin()) / count, time / recording.frames());
    if (time > kDelaysSkipped * delay)
      distance = std::max(distance, std::abs(share - fit.ShareBy(time - delay)));
  }
  fit.fits = distance < std::max(kCriticalValue / std::sqrt(events.independent), kHarmlessDistance);
  return fit;
}

}  // namespace unblink
