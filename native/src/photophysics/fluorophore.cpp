#include "photophysics/fluorophore.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include <boost/math/tools/roots.hpp>

#include "numerics/linear_algebra.h"

namespace unblink {
namespace {

// The bounds of a fit are judgements of what a recording can show. Rates are per frame.
// Stays in the lit state that are a small part of a frame all look alike.
constexpr double kFastestRate = 8;
// A quicker return seldom leaves a dark frame, so nothing could limit how often it happens.
constexpr double kFastestReturn = 1.5;
// However short the recording, a dark state may last ten frames.
constexpr double kAlwaysAllowedReturn = 0.1;
// A dark state that is entered so seldom has no effect.
constexpr double kSlowestEntry = 1e-5;
// Over the whole recording. Slower bleaching cannot be told from none.
constexpr double kLeastBleaching = 0.1;
// With more frames missed, too few consecutive sightings are left to fit.
constexpr double kLargestMiss = 0.8;

// Judgements, for the starts of a new dark state. Its mean dark times, in frames, are about seven
// times apart, so that one start lies near any true time. Its entry rate is a modest share of the
// rate of leaving the lit state, so that the start stays near the simpler fit.
constexpr std::array kStartingDarkTimes = {3.0, 20.0, 150.0, 1000.0, 8000.0};
constexpr double kStartingEntryShare = 0.2;

}  // namespace

double Fluorophore::DarkRate() const {
  double rate = 0;
  for (const DarkState& state : dark_states) rate += state.entry_rate;
  return rate;
}

double Fluorophore::ReturnRate() const {
  double dark_per_lit_time = 0;
  for (const DarkState& state : dark_states) {
    dark_per_lit_time += state.entry_rate / state.return_rate;
  }
  return DarkRate() / dark_per_lit_time;
}

double Fluorophore::SlowestReturnRate() const {
  return std::ranges::min(dark_states, {}, &DarkState::return_rate).return_rate;
}

double Fluorophore::BleachProbability() const { return bleach_rate / (bleach_rate + DarkRate()); }

double Fluorophore::LifetimeQuantile(double share) const {
  const Modes modes = ModesOfSymmetric(SymmetricGenerator());
  const Eigen::Matrix4d vectors = modes.vectors;
  const Eigen::Array4d weights =
      vectors.row(0).transpose().array() * (vectors.transpose() * SymmetricOnes()).array();
  const auto excess_bleached = [&](double time) {
    return 1 - (weights * (modes.values * time).exp()).sum() - share;
  };
  // Markov's inequality bounds the quantile by the mean.
  const double mean = (1 + DarkRate() / ReturnRate()) / bleach_rate;
  std::uintmax_t iterations = 200;
  const auto [low, high] =
      boost::math::tools::toms748_solve(excess_bleached, 0.0, mean / (1 - share),
                                        boost::math::tools::eps_tolerance<double>(45), iterations);
  return (low + high) / 2;
}

Eigen::Matrix4d Fluorophore::SymmetricGenerator() const {
  Eigen::Matrix4d generator = -Eigen::Matrix4d::Identity();
  generator(0, 0) = -bleach_rate - DarkRate();
  for (Eigen::Index i = 1; const DarkState& state : dark_states) {
    generator(0, i) = generator(i, 0) = std::sqrt(state.entry_rate * state.return_rate);
    generator(i, i) = -state.return_rate;
    ++i;
  }
  return generator;
}

Eigen::Vector4d Fluorophore::SymmetricOnes() const {
  Eigen::Vector4d ones(1, 0, 0, 0);
  for (Eigen::Index i = 1; const DarkState& state : dark_states) {
    ones[i++] = std::sqrt(state.entry_rate / state.return_rate);
  }
  return ones;
}

Eigen::VectorXd ToParameters(const Fluorophore& fluorophore) {
  Eigen::VectorXd parameters(2 + 2 * fluorophore.dark_states.size());
  parameters[kBleachParameter] = std::log(fluorophore.bleach_rate);
  parameters[kMissParameter] = fluorophore.miss_probability;
  for (Eigen::Index i = 2; const DarkState& state : fluorophore.dark_states) {
    parameters[i++] = std::log(state.entry_rate);
    parameters[i++] = std::log(state.return_rate);
  }
  return parameters;
}

Fluorophore FromParameters(const Eigen::VectorXd& parameters) {
  Fluorophore fluorophore{std::exp(parameters[kBleachParameter]), {}, parameters[kMissParameter]};
  for (Eigen::Index i = 2; i < parameters.size(); i += 2) {
    fluorophore.dark_states.push_back({std::exp(parameters[i]), std::exp(parameters[i + 1])});
  }
  return fluorophore;
}

Bounds ParameterBounds(std::size_t dark_states, const FitLimits& limits) {
  const double slowest = std::min(1 / limits.longest_dark_time, kAlwaysAllowedReturn);
  Fluorophore lower{kLeastBleaching / limits.frames,
                    std::vector<DarkState>(dark_states, {kSlowestEntry, slowest}),
                    limits.fixed_miss.value_or(0)};
  Fluorophore upper{kFastestRate,
                    std::vector<DarkState>(dark_states, {kFastestRate, kFastestReturn}),
                    limits.fixed_miss.value_or(kLargestMiss)};
  if (limits.fixed_rates) {
    lower.bleach_rate = upper.bleach_rate = limits.fixed_rates->bleach_rate;
    lower.dark_states = upper.dark_states = limits.fixed_rates->dark_states;
  }
  return {ToParameters(lower), ToParameters(upper)};
}

bool FlickersAtLimit(const Fluorophore& fluorophore) {
  constexpr double kNearly = 0.99;  // A judgement: a search may stop just short of a bound.
  return std::ranges::any_of(fluorophore.dark_states, [](const DarkState& state) {
    return state.entry_rate > kNearly * kFastestRate ||
           state.return_rate > kNearly * kFastestReturn;
  });
}

std::vector<Fluorophore> WithAnotherDarkState(const Fluorophore& fluorophore,
                                              const FitLimits& limits) {
  std::vector<Fluorophore> starts;
  for (const double dark_time : kStartingDarkTimes) {
    if (dark_time > limits.longest_dark_time && !starts.empty()) break;
    starts.push_back(fluorophore);
    const double leaving_rate = fluorophore.bleach_rate + fluorophore.DarkRate();
    starts.back().dark_states.push_back({kStartingEntryShare * leaving_rate, 1 / dark_time});
  }
  return starts;
}

}  // namespace unblink
