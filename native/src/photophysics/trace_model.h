#pragma once

#include <array>
#include <vector>

#include "base/random.h"
#include "data/localizations.h"
#include "photophysics/fluorophore.h"
#include "photophysics/laser_power.h"

namespace unblink {

// Blinks with no longer gap between them, in frames, are one burst. A judgement: it bridges the
// missed frames and the flicker of real dyes, and is short beside their dark times.
inline constexpr Frame kBurstGap = 20;

// Consecutive frames in which a molecule is seen, counted from the first of the recording.
struct LitRun {
  Frame first = 0;
  Frame last = 0;

  Frame length() const { return last - first + 1; }
};
using Trace = std::vector<LitRun>;

// Adds later frames to a trace, as part of its last run if they follow straight on.
inline void Extend(Trace& trace, const LitRun& run) {
  if (trace.empty() || run.first > trace.back().last + 1) trace.push_back(run);
  trace.back().last = run.last;
}

// One exponential part of the distribution of dark times.
struct DarkTime {
  double share = 0;
  double mean = 0;  // In frames, at a laser power of 1.
  bool follows_laser = false;
};

// When a molecule is seen, as a renewal process. Unlike a Fluorophore it is not a chain of states,
// and so has room for any tail of dark times and for molecules that differ.
struct TraceModel {
  // The chance of being seen in the next frame too: after a run's first frame, and after later
  // ones.
  std::array<double, 2> stays_lit = {0.5, 0.5};
  std::vector<DarkTime> dark_times;
  // Each molecule has its own chance to bleach after a run, from a beta distribution (a, b).
  double bleach_chance = 0.5;  // Its mean, a / (a + b).
  double frailty = 0;          // 1 / (a + b). With 0, all molecules are alike.
  LaserPower laser;

  // Among the molecules that have come so far. It falls, as the hardy ones are left.
  double BleachChanceAfter(double runs) const { return bleach_chance / (1 + frailty * (runs - 1)); }
  double MeanRunLength() const { return 1 + stays_lit[0] / (1 - stays_lit[1]); }
  double MeanDarkTime() const;
  Eigen::ArrayXd DarkShares() const;
  // Under each dark time, the chance of a return in the frame `end` and not before, or else of none
  // before `end`. The wait begins in the first frame in which a return could be seen.
  Eigen::ArrayXd WaitLikelihoods(double start, double end, bool returns) const;
  // The standard deviation of the chance to bleach between molecules, over its mean.
  double BleachVariation() const;

  // From the molecule's first frame, in a recording of so many frames.
  Trace Draw(Frame birth, double frames, Random& random) const;
};

// One of `items`, each by its share. There must be at least one.
template <class Items>
const auto& AnyByShare(const Items& items, Random& random) {
  auto item = items.begin();
  for (double pick = Uniform(random); item + 1 != items.end() && pick > item->share; ++item)
    pick -= item->share;
  return *item;
}

// The traces of the chain of states, which has no variation and a constant laser.
TraceModel TracesOf(const Fluorophore& fluorophore);

}  // namespace unblink
