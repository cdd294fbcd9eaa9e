#include "linking/link_weights.h"

#include <algorithm>

namespace unblink {
namespace {

// No link is quite impossible, so that ratios of weights are always defined.
constexpr double kLeastWeight = 1e-20;

// The chance of a return in each frame of a wait, and that of none before it.
struct WaitTables {
  std::vector<float> returns;
  std::vector<float> still_dark;
};

WaitTables Tabulate(const std::vector<DarkTime>& dark_times, double longest) {
  // In frames. A judgement that bounds the tables' memory; longer waits get the least weight.
  constexpr double kLongestWait = 1e6;
  // A dark time is followed over so many of its means. Past them, its chance has fallen by 1e-13.
  constexpr double kMeansFollowed = 30;
  std::vector<double> returns;
  std::vector<double> still_dark;
  for (const DarkTime& dark : dark_times) {
    if (dark.share == 0) continue;
    const auto length =
        static_cast<std::size_t>(std::min({kMeansFollowed * dark.mean, longest, kLongestWait})) + 1;
    returns.resize(std::max(returns.size(), length));
    still_dark.resize(returns.size());
    const double rate = -std::expm1(-1 / dark.mean);
    double waiting = dark.share;
    for (std::size_t wait = 0; wait < length; ++wait, waiting *= 1 - rate) {
      still_dark[wait] += waiting;
      returns[wait] += waiting * rate;
    }
  }
  WaitTables tables{{returns.begin(), returns.end()}, {still_dark.begin(), still_dark.end()}};
  tables.returns.push_back(static_cast<float>(kLeastWeight));
  tables.still_dark.push_back(0);
  return tables;
}

// Docking strands differ in how well imagers reach them, so one with twice the usual bindings need
// not be two. With a gamma-distributed rate the bindings are negative binomial, and each one past
// the mean is this many times as likely as for a Poisson number.
double GainOfBusyStrand(double runs, double mean_runs) {
  // The rate's coefficient of variation. That of 38 single sites picked by Steen is about 0.3, and
  // a little more is allowed for, since picked sites are the more regular ones.
  constexpr double kRateVariation = 0.35;
  const double shape = 1 / (kRateVariation * kRateVariation);
  return std::max((shape + runs) / (shape + mean_runs), 1.0);
}

}  // namespace

LinkWeights::LinkWeights(const Recording& recording, std::span<const Blink> blinks,
                         const LinkModel& model, Runner& runner)
    : blinks_(blinks),
      half_precision_(0.5 / (model.label.errors.scale * model.label.errors.scale)),
      depth_weight_(model.depth.variance > 0 ? 1 / model.depth.variance : 0),
      error_shares_(model.label.errors.shares),
      ends_(blinks.size()) {
  // Molecules with more runs than this, or less likely than that, are all alike.
  constexpr int kMostRuns = 20'000;
  constexpr double kLeastReach = 1e-60;
  const TraceModel& traces = model.label.traces;
  for (int kind = 0; kind < 2; ++kind)
    odds_of_staying_lit_[kind] = traces.stays_lit[kind] / (1 - traces.stays_lit[kind]);
  const double mean_runs = recording.frames() / traces.MeanDarkTime();
  double reached = 1;
  for (int runs = 1; runs <= kMostRuns && reached > kLeastReach; ++runs) {
    const double bleaches = traces.BleachChanceAfter(runs);
    after_run_.push_back({reached * bleaches, reached * (1 - bleaches)});
    reached = after_run_.back().goes_dark;
    if (model.label.kind == LabelKind::kPaint)
      reached = std::min(reached * GainOfBusyStrand(runs, mean_runs), 1 / kLeastReach);
  }

  const LaserPower& laser = traces.laser;
  std::array<std::vector<DarkTime>, 2> by_clock;
  for (const DarkTime& dark : traces.dark_times)
    by_clock[dark.follows_laser && !laser.IsConstant() ? 1 : 0].push_back(dark);
  const double whole_dose = laser.DoseUntil(recording.frames());
  const WaitTables plain = Tabulate(by_clock[0], recording.frames());
  const WaitTables lasered = Tabulate(by_clock[1], whole_dose);
  plain_returns_ = plain.returns;
  if (!by_clock[1].empty()) {
    laser_returns_ = lasered.returns;
    doses_.resize(blinks.size());
  }

  const auto background = static_cast<float>(model.background / (1 - traces.stays_lit[0]));
  runner.ForEachItem(blinks.size(), [&](std::size_t i) {
    const Blink& blink = blinks[i];
    float still_dark = Entry(plain.still_dark, recording.last_frame - blink.last - 1);
    if (!doses_.empty()) {
      const double start = blink.first - recording.first_frame;
      doses_[i] = {laser.DoseUntil(start), laser.DoseUntil(start + blink.size() + 1),
                   laser.At(start)};
      still_dark += Entry(lasered.still_dark, whole_dose - doses_[i].after);
    }
    const float at_depth = model.depth.shape.empty() ? 1 : model.depth.shape[i];
    const float shape = at_depth * (model.background_shape.empty() ? 1 : model.background_shape[i]);
    ends_[i] = {at_depth * model.birth[i].beside_molecule + kLeastWeight,
                static_cast<float>(at_depth * model.birth[i].plain + kLeastWeight), still_dark,
                blink.size() == 1 ? shape * background : 0,
                shape * static_cast<float>(model.sticking)};
  });
}

std::vector<float> LinkWeights::BestFromGap() const {
  // The gaps of 0 and 1 come before the waits. The laser is taken to be at a power of 1.
  constexpr std::size_t kShortestWait = 2;
  std::vector<float> best(kShortestWait + std::max(plain_returns_.size(), laser_returns_.size()),
                          1);
  for (std::size_t wait = 0; wait + kShortestWait < best.size(); ++wait) {
    best[wait + kShortestWait] =
        Entry(plain_returns_, wait) + (doses_.empty() ? 0 : Entry(laser_returns_, wait));
  }
  return best;
}

}  // namespace unblink
