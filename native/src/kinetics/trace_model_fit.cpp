#include "kinetics/trace_model_fit.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <boost/math/tools/minima.hpp>

namespace unblink {
namespace {

using Eigen::ArrayXd;
using Eigen::Index;

// The numbers in this file are judgements, unless they say otherwise.

// In frames. Most gaps of a shorter mean would be one frame long, as with this one.
constexpr double kShortestDarkTime = 0.25;
// Dark times of at least this share of the recording are taken to end by the laser. Shorter ones
// are flicker, whose pace does not follow it.
constexpr double kLeastLaserShare = 0.01;
// The share that each dark time within reach starts with at least.
constexpr double kLeastStartingShare = 0.003;
// Starting chances to bleach: a dye blinks about ten times, and a docking strand hardly ever fails.
constexpr double kStartingDyeBleaching = 0.1;
constexpr double kStartingStrandBleaching = 0.01;

// Proteins that differ from one another, as real ones do, also have dark times of every length. So
// each then has this many waits beforehand. That decides only where crowding hides the returns.
constexpr double kPriorWaits = 2;

// The likelihoods of the waits are computed so many times, and used for so many steps each time.
constexpr int kPasses = 2;
constexpr int kStepsPerPass = 8;

constexpr double kLeastChance = 1e-4;
constexpr double kLargestChance = 0.98;
constexpr double kLargestFrailty = 1;
// The 99.9% point of the deviance of one parameter that is tested at its bound. It is tested in
// every round, and what passes once tends to stay.
constexpr double kDevianceOfVariation = 9.5;

constexpr Index kLaserSteps = 10;
// The 99.9% point of chi-squared with kLaserSteps - 1 degrees of freedom.
constexpr double kDevianceOfLaser = 28;
// In returns. It keeps a step with hardly any at the mean power.
constexpr double kPriorReturns = 1;

// A life table by the number of runs so far.
struct Bleaching {
  ArrayXd bleached;
  ArrayXd survived;

  ArrayXd Chances(double bleach_chance, double frailty) const {
    const auto last = static_cast<double>(bleached.size() - 1);
    return bleach_chance / (1 + frailty * ArrayXd::LinSpaced(bleached.size(), 0, last));
  }

  // One step towards the root of the score.
  double Improved(double bleach_chance, double frailty) const {
    const ArrayXd chances = Chances(bleach_chance, frailty);
    const double others = (survived * chances / (1 - chances)).sum();
    const double odds = bleach_chance / (1 - bleach_chance) * bleached.sum() / (others + 1e-12);
    return std::clamp(odds / (1 + odds), kLeastChance, kLargestChance);
  }

  // The deviance with the best mean chance, and that chance.
  std::pair<double, double> Profile(double bleach_chance, double frailty) const {
    constexpr int kSteps = 5;
    for (int step = 0; step < kSteps; ++step) bleach_chance = Improved(bleach_chance, frailty);
    const ArrayXd chances = Chances(bleach_chance, frailty);
    return {-2 * (bleached * chances.log() + survived * (-chances).log1p()).sum(), bleach_chance};
  }
};

void FitFrailty(const Bleaching& table, double copies, TraceModel& model) {
  constexpr int kBits = 12;
  const auto [frailty, deviance] = boost::math::tools::brent_find_minima(
      [&](double at) { return table.Profile(model.bleach_chance, at).first; }, 0.0, kLargestFrailty,
      kBits);
  const double gain = (table.Profile(model.bleach_chance, 0).first - deviance) / copies;
  model.frailty = gain > kDevianceOfVariation ? frailty : 0;
  model.bleach_chance = table.Profile(model.bleach_chance, model.frailty).second;
}

// The waits of the counts, with their likelihood under each dark time.
class WaitTable {
 public:
  WaitTable(const TraceCounts& counts, const TraceModel& model) {
    for (const TraceCounts::Waits& waits : counts.returns()) {
      if (waits.count > 0) waits_.push_back(waits);
    }
    returns_ = std::ssize(waits_);
    for (const auto& [key, waits] : counts.last_waits()) {
      waits_.push_back(waits);
      runs_.push_back(key.first);
    }
    likelihood_.setZero(std::ssize(model.dark_times), std::ssize(waits_));
    for (Index i = 0; i < likelihood_.cols(); ++i) {
      const double start = waits_[i].start();
      likelihood_.col(i) = model.WaitLikelihoods(start, start + waits_[i].length(), i < returns_);
    }
  }

  // The E step. The number of waits of each dark time in each entry is likelihood * share * this.
  ArrayXd Attribute(const TraceModel& model, Bleaching& table) const {
    const ArrayXd mixture = likelihood_.transpose() * model.DarkShares().matrix();
    ArrayXd factors(mixture.size());
    for (Index i = 0; i < returns_; ++i) factors[i] = waits_[i].count / mixture[i];
    // The last waits are sorted by runs.
    table.bleached = table.survived = ArrayXd::Zero(runs_.back());
    ArrayXd last_seen = table.bleached;
    for (Index i = returns_; i < mixture.size(); ++i) {
      const int runs = runs_[i - returns_];
      const double bleaches = model.BleachChanceAfter(runs);
      const double each = waits_[i].count / (bleaches + (1 - bleaches) * mixture[i]);
      factors[i] = each * (1 - bleaches);
      table.bleached[runs - 1] += each * bleaches;
      last_seen[runs - 1] += waits_[i].count;
    }
    double at_risk = 0;
    for (Index run = last_seen.size() - 1; run >= 0; --run) {
      at_risk += last_seen[run];
      table.survived[run] = std::max(at_risk - table.bleached[run], 0.0);
    }
    return factors;
  }

  // `prior` is a number of waits that each dark time has beforehand.
  void FitShares(const ArrayXd& factors, const ArrayXd& prior, TraceModel& model) const {
    const ArrayXd waits = prior + model.DarkShares() * (likelihood_ * factors.matrix()).array();
    // A share that has all but died out is dropped, which shortens the tables of the linking.
    constexpr double kFewestWaits = 0.02;
    const ArrayXd kept = (waits >= std::min(kFewestWaits, waits.maxCoeff())).select(waits, 0);
    if (kept.sum() <= 0) return;
    for (Index j = 0; DarkTime& dark : model.dark_times) dark.share = kept[j++] / kept.sum();
  }

  // In each step, the returns over those that a power of 1 would have brought.
  LaserPower FitLaser(const ArrayXd& factors, const TraceModel& model, double frames,
                      double copies) const {
    const double step = frames / kLaserSteps;
    const ArrayXd starts = ArrayXd::LinSpaced(kLaserSteps, 0, frames - step);
    ArrayXd seen = ArrayXd::Zero(kLaserSteps);
    ArrayXd exposure = seen;
    for (Index i = 0; i < factors.size(); ++i) {
      double waiting = 0;
      double rate = 0;
      for (Index j = 0; const DarkTime& dark : model.dark_times) {
        const double count = likelihood_(j++, i) * dark.share * factors[i] / copies;
        waiting += dark.follows_laser ? count : 0;
        rate += dark.follows_laser ? count / dark.mean : 0;
      }
      const double end = waits_[i].start() + waits_[i].length();
      exposure += rate * ((starts + step).min(end) - starts.max(waits_[i].start())).max(0.0);
      if (i < returns_) seen[std::min(static_cast<Index>(end / step), kLaserSteps - 1)] += waiting;
    }
    const double mean = (seen.sum() + kPriorReturns) / (exposure.sum() + kPriorReturns);
    const ArrayXd power = (seen + kPriorReturns) / (exposure + kPriorReturns / mean);
    if (2 * (seen * (power / mean).log() - exposure * (power - mean)).sum() < kDevianceOfLaser)
      return {};
    return {step, {power.begin(), power.end()}};
  }

 private:
  std::vector<TraceCounts::Waits> waits_;  // The returns, and then the last waits.
  Index returns_ = 0;
  std::vector<int> runs_;  // For each of the last waits.
  Eigen::MatrixXd likelihood_;
};

}  // namespace

TraceModel StartingTraces(const Known& known, const Fluorophore& fluorophore, double frames) {
  const LabelKind kind = known.label;
  TraceModel model = TracesOf(fluorophore);
  const std::vector<DarkTime> given = std::exchange(model.dark_times, {});
  const double reach = 2 / fluorophore.SlowestReturnRate();
  double total = 0;
  for (int doublings = 0; std::ldexp(kShortestDarkTime, doublings) <= frames; ++doublings) {
    const double mean = std::ldexp(kShortestDarkTime, doublings);
    double share = known.LinksWholeSpots() || mean <= reach ? kLeastStartingShare : 0;
    // Each given dark time is divided between the two that lie beside it.
    for (const DarkTime& dark : given) {
      const double apart = std::abs(std::log2(std::max(dark.mean, kShortestDarkTime) / mean));
      if (!ReturnsThroughout(kind)) share += dark.share * std::max(1 - apart, 0.0);
    }
    model.dark_times.push_back(
        {share, mean, mean >= std::max<double>(kLeastLaserShare * frames, kBurstGap)});
    total += share;
  }
  for (DarkTime& dark : model.dark_times) dark.share /= total;
  if (kind == LabelKind::kDstorm) model.bleach_chance = kStartingDyeBleaching;
  if (kind == LabelKind::kPaint) model.bleach_chance = kStartingStrandBleaching;
  return model;
}

TraceModel FitTraceModel(const Recording& recording, const TraceCounts& counts, double copies,
                         LabelKind kind, TraceModel model) {
  if (counts.last_waits().empty()) return model;
  // Half a frame of each outcome keeps the chances off 0 and 1.
  const Eigen::Array2d stays_lit = (counts.stayed_lit() + 0.5) / (counts.watched() + 1);
  model.stays_lit = {stays_lit[0], stays_lit[1]};
  ArrayXd prior = ArrayXd::Zero(std::ssize(model.dark_times));
  if (kind == LabelKind::kPalm && model.frailty > 0) {
    for (Index j = 0; const DarkTime& dark : model.dark_times)
      prior[j++] = dark.mean <= LongestDarkTimeOfProtein(recording) ? kPriorWaits * copies : 0;
  }
  for (int pass = 0; pass < kPasses; ++pass) {
    const WaitTable waits(counts, model);
    Bleaching table;
    for (int step = 0; step < kStepsPerPass; ++step) {
      waits.FitShares(waits.Attribute(model, table), prior, model);
      model.bleach_chance = table.Improved(model.bleach_chance, model.frailty);
    }
    // Strands that failed at once would be sticking by another name, and imagers need no laser.
    if (kind == LabelKind::kPaint) continue;
    model.laser = waits.FitLaser(waits.Attribute(model, table), model, counts.frames(), copies);
    FitFrailty(table, copies, model);
  }
  return model;
}

Interval BleachVariation(const TraceCounts& counts, double copies, const TraceModel& model) {
  constexpr int kSteps = 100;
  const double fitted = model.BleachVariation();
  Interval interval = Exactly(fitted);
  if (counts.last_waits().empty()) return interval;
  Bleaching table;
  WaitTable(counts, model).Attribute(model, table);
  std::vector<std::pair<double, double>> profile;  // The deviance, and the variation.
  for (int step = 0; step <= kSteps; ++step) {
    TraceModel trial{.frailty = kLargestFrailty * std::pow(static_cast<double>(step) / kSteps, 3)};
    const auto [deviance, bleach_chance] = table.Profile(model.bleach_chance, trial.frailty);
    trial.bleach_chance = bleach_chance;
    profile.emplace_back(deviance / copies, trial.BleachVariation());
  }
  const double least = std::ranges::min(profile).first;
  for (const auto& [deviance, variation] : profile) {
    // The links are uncertain too, which about halves the information.
    if (deviance - least > 2 * kZ95 * kZ95) continue;
    interval = {fitted, std::min(interval.low, variation), std::max(interval.high, variation)};
  }
  return interval;
}

}  // namespace unblink
