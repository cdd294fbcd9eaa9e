#include "photophysics/trace_model.h"

#include <algorithm>
#include <cmath>

#include "photophysics/sighting_model.h"

namespace unblink {

double TraceModel::MeanDarkTime() const {
  double mean = 0;
  for (const DarkTime& dark : dark_times) mean += dark.share * dark.mean;
  return mean;
}

Eigen::ArrayXd TraceModel::DarkShares() const {
  Eigen::ArrayXd shares(dark_times.size());
  for (Eigen::Index j = 0; const DarkTime& dark : dark_times) shares[j++] = dark.share;
  return shares;
}

Eigen::ArrayXd TraceModel::WaitLikelihoods(double start, double end, bool returns) const {
  constexpr double kLargestExponent = 200;  // Keeps every wait possible.
  const double dose = laser.DoseUntil(end) - laser.DoseUntil(start);
  Eigen::ArrayXd chances(dark_times.size());
  for (Eigen::Index j = 0; const DarkTime& dark : dark_times) {
    const double waited = (dark.follows_laser ? dose : end - start) / dark.mean;
    const double hazard = -std::expm1(-1 / dark.mean) * (dark.follows_laser ? laser.At(end) : 1);
    chances[j++] = std::exp(-std::min(waited, kLargestExponent)) * (returns ? hazard : 1);
  }
  return chances;
}

double TraceModel::BleachVariation() const {
  return std::sqrt((1 - bleach_chance) / bleach_chance * frailty / (1 + frailty));
}

Trace TraceModel::Draw(Frame birth, double frames, Random& random) const {
  Trace trace;
  for (double first = birth; first < frames;) {
    LitRun run{static_cast<Frame>(first), static_cast<Frame>(first)};
    while (run.last + 1 < frames && Uniform(random) < stays_lit[run.length() > 1 ? 1 : 0])
      ++run.last;
    trace.push_back(run);
    if (Uniform(random) < BleachChanceAfter(static_cast<double>(trace.size()))) break;

    const DarkTime& dark = AnyByShare(dark_times, random);
    const double wait = -dark.mean * std::log1p(-Uniform(random));
    const double earliest = run.last + 2.0;
    first =
        dark.follows_laser ? laser.TimeOfDose(laser.DoseUntil(earliest) + wait) : earliest + wait;
    first = std::max(std::floor(first), earliest);
  }
  return trace;
}

TraceModel TracesOf(const Fluorophore& fluorophore) {
  // Keeps every mean and logarithm finite.
  constexpr double kLeast = 1e-9;
  const SightingModel sightings(fluorophore);
  const GeometricSum& gap = sightings.gap[kAfterGap1];
  TraceModel model{.stays_lit = {sightings.gap_after_blink_start.At(1), gap.At(1)}};
  model.bleach_chance = std::clamp((1 - gap.From(1)) / (1 - gap.At(1)), kLeast, 1 - kLeast);
  const Eigen::Array4d ratios = gap.ratio.max(kLeast).min(1 - kLeast);
  const Eigen::Array4d shares = (gap.weight * ratios / (1 - ratios)).max(kLeast * kLeast);
  for (Eigen::Index i = 0; i < shares.size(); ++i)
    model.dark_times.push_back({shares[i] / shares.sum(), -1 / std::log(ratios[i])});
  return model;
}

}  // namespace unblink
