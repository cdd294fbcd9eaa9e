// Unless a source is given, a threshold here is a judgement of when a user should be told. None
// changes an estimate.
#include "stages/blinking_checks.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>

#include "data/frame_search.h"
#include "kinetics/pair_model.h"
#include "numerics/parallel_sum.h"
#include "photophysics/sighting_model.h"
#include "stages/label/trace_summary.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;
using Diagnostics = std::vector<BlinkingDiagnostic>;

// The pairs within molecules in each lag bin, from traces of the fitted label. They are weighted as
// close pairs are, relative to a pair in consecutive frames.
ArrayXd RepeatsOfLabel(const Recording& recording, const BlinkingFit& fit, Runner& runner) {
  const LagBins& bins = fit.pairs.bins;
  const TraceSet model = ModelTraces(recording, fit, runner);
  const auto add_pairs = [&](std::size_t begin, std::size_t end, Eigen::ArrayXXd& sums) {
    std::vector<Frame> frames;
    for (std::size_t i = begin; i < end; ++i) {
      frames.clear();
      for (const LitRun& run : model.traces[i]) {
        for (Frame frame = run.first; frame <= run.last; ++frame) frames.push_back(frame);
      }
      if (frames.size() > 1) sums.col(0) += bins.CountPairs(frames);
    }
  };
  ArrayXd repeats = SumOverRanges(model.traces.size(), bins.size(), 1, runner, add_pairs);
  // A pair whose variance is f times that in the weight has the mean weight 1 / (1 + f).
  const double shared = std::pow(fit.label.errors.shared / fit.precision, 2);
  for (Eigen::Index bin = bins.Of(kBurstGap + 1); bin < bins.size(); ++bin)
    repeats[bin] *= 2 / (2 + shared);
  return repeats * recording.count() * (1 - fit.kinetics.noise_fraction.value) /
         std::max(model.localizations, 1.0);
}

ClosePairComparison CompareClosePairs(const Recording& recording, const BlinkingFit& fit,
                                      Runner& runner) {
  const ClosePairs& pairs = fit.pairs;
  const PairModel model(recording, pairs);
  const double noise = fit.kinetics.noise_fraction.value;
  const PairModel::Terms terms =
      fit.is_linked ? model.WithRepeats(RepeatsOfLabel(recording, fit, runner), noise)
                    : model.Count(SightingModel(fit.kinetics.fluorophore), noise);
  const Eigen::MatrixXd by_block = pairs.weight;
  const ArrayXd error =
      (by_block - by_block.rowwise().sum() * pairs.block_share.matrix().transpose())
          .rowwise()
          .norm();
  return {pairs.weight.rowwise().sum(), kZ95 * error, model.Expected(terms, model.Closeness(terms)),
          pairs.repeat_weight * terms.repeats};
}

void CheckClosePairs(const ClosePairComparison& pairs, Diagnostics& found) {
  constexpr double kChanceMargins = 1.5;  // About three standard errors.
  // Real PALM fluorophores differ from one another, which leaves a misfit of up to about 0.3.
  constexpr double kLargestMisfit = 0.4;
  const ArrayXd beyond_chance =
      ((pairs.observed - pairs.fitted).abs() - kChanceMargins * pairs.margin).max(0.0);
  if (beyond_chance.sum() / pairs.repeats.sum() > kLargestMisfit)
    found.emplace_back(ClosePairsMisfit{});
}

// An excess of pairs must be so many standard deviations, and this share of the molecules.
constexpr double kLeastExcessEvidence = 4;
constexpr double kLeastExcessShare = 0.02;

NeighborsByLag CheckResidualBlinking(const Recording& recording, const BlinkingFit& fit,
                                     Diagnostics& found, Runner& runner) {
  // In localization errors. It holds 1 - exp(-4) = 98% of the pairs from one molecule.
  constexpr double kNeighbourRadius = 4;
  constexpr double kLongestShortLag = 10;  // The recording is at least so many times as long.
  constexpr double kHarmlessExcess = 0.3;  // Over chance.
  std::vector<Site> sites;
  sites.reserve(fit.molecules.size());
  for (const Molecule& molecule : fit.molecules) sites.push_back({molecule, molecule.first_frame});
  const double lifetime = fit.kinetics.fluorophore.LifetimeQuantile(0.99);
  NeighborsByLag neighbors =
      CountNeighborsByLag(recording, sites, kNeighbourRadius * fit.precision, lifetime, runner);

  const double short_lag = std::clamp(lifetime, 1.0, recording.frames() / kLongestShortLag);
  const Eigen::Index short_bins = neighbors.bins.Of(static_cast<Frame>(short_lag)) + 1;
  const double chance = neighbors.expected.head(short_bins).sum();
  const double excess = neighbors.observed.head(short_bins).sum() - chance;
  if (std::abs(excess) >
      std::max({kHarmlessExcess * chance, kLeastExcessEvidence * std::sqrt(chance + 1),
                kLeastExcessShare * static_cast<double>(sites.size())}))
    found.emplace_back(ResidualBlinking{excess > 0});
  return neighbors;
}

void CheckPrecision(const BlinkingFit& fit, bool has_uncertainty, Diagnostics& found) {
  constexpr double kSmallestError = 1;  // In nm, as is the next.
  constexpr double kLargestError = 60;
  constexpr double kLargestScale = 2.5;  // Of the true error over the stated one, either way.
  if (fit.known.precision_scale) return;
  const double scale = fit.kinetics.precision_scale.value;
  if (fit.precision < kSmallestError) {
    found.emplace_back(ErrorTooSmall{});
  } else if (has_uncertainty ? scale > kLargestScale : fit.precision > kLargestError) {
    found.emplace_back(SpotsJump{});
  } else if (has_uncertainty && scale < 1 / kLargestScale) {
    found.emplace_back(UncertaintyOverstated{});
  }
}

void CheckLifetime(const Recording& recording, const BlinkingFit& fit, Diagnostics& found) {
  constexpr double kLongestShare = 0.25;  // Of the time that holds the middle half of the rows.
  const double lifetime = fit.kinetics.fluorophore.LifetimeQuantile(0.9);
  if (lifetime >= kLongestShare * recording.MiddleHalf())
    found.emplace_back(LongLifetime{lifetime});
}

void CheckOverlap(const Recording& recording, double precision, Diagnostics& found) {
  constexpr double kConfusableErrors = 5;
  constexpr double kHarmlessShare = 0.2;
  const double radius = kConfusableErrors * precision;
  const FrameSearch search(recording.localizations);
  double overlapping = 0;
  for (const Localization& l : recording.localizations) {
    int near = 0;
    search.ForSomeWithin(l.frame, l, radius, [&](std::uint32_t, double) { ++near; });
    overlapping += near > 1 ? 1 : 0;
  }
  if (overlapping >= kHarmlessShare * recording.count())
    found.emplace_back(CrowdedFrames{overlapping / recording.count(), radius});
}

void CheckBounds(const BlinkingFit& fit, Diagnostics& found) {
  using enum KineticsLimit;
  constexpr double kNear = 1e-3;
  const Eigen::ArrayXd parameters = ToParameters(fit.kinetics.fluorophore);
  const auto at_lower = (parameters < fit.kinetics.bounds.lower.array() + kNear).eval();
  const auto at_upper = (parameters > fit.kinetics.bounds.upper.array() - kNear).eval();
  const auto entries = Eigen::seq(2, Eigen::last, 2);
  const auto returns = Eigen::seq(3, Eigen::last, 2);
  if (at_upper[kMissParameter] && !fit.known.miss_probability)
    found.emplace_back(kMostFramesMissed);
  if (fit.known.rates) return;
  if (at_lower[kBleachParameter])
    found.emplace_back(ReturnsThroughout(fit.known.label) ? kLabelLasts : kNoBleaching);
  if (at_lower(returns).any()) found.emplace_back(kSlowReturn);
  if (at_upper[kBleachParameter] || FlickersAtLimit(fit.kinetics.fluorophore))
    found.emplace_back(kFastBlinking);
  if (at_lower(entries).any()) found.emplace_back(kRareDarkState);
}

void CheckCounts(const BlinkingFit& fit, Diagnostics& found) {
  constexpr double kFewMolecules = 100;  // A rate is then known to about 10% at best.
  constexpr double kMuchBackground = 0.6;
  constexpr double kFewSightings = 2;
  const KineticsFit& kinetics = fit.kinetics;
  if (kinetics.molecules.value < kFewMolecules) found.emplace_back(FewMolecules{});
  if (!fit.known.noise_fraction &&
      (kinetics.noise_fraction.value > kMuchBackground ||
       SightingModel(kinetics.fluorophore).mean_sightings < kFewSightings))
    found.emplace_back(LoneLocalizations{});
}

void CheckMolecules(const BlinkingFit& fit, Diagnostics& found) {
  constexpr double kLeastConfidence = 0.5;
  // Counts are near geometric, so the largest of n passes log(n) + 5 times the mean with a chance
  // of exp(-5). Real molecules vary more, and are allowed three times that.
  constexpr double kLogRarity = 5;
  constexpr double kRealSpread = 3;
  if (fit.molecules.empty()) return;
  const auto count = static_cast<double>(fit.molecules.size());
  double confidence = 0;
  double sightings = 0;
  for (const Molecule& molecule : fit.molecules) {
    // Few dyes have every one of their many bursts right, however sparse they are.
    confidence += ReturnsThroughout(fit.known.label)
                      ? std::pow(molecule.confidence, 1.0 / molecule.bursts)
                      : molecule.confidence;
    sightings += static_cast<double>(molecule.members.size());
  }
  if (confidence / count < kLeastConfidence)
    found.emplace_back(CrowdedMolecules{confidence / count});

  const Molecule& largest = *std::ranges::max_element(
      fit.molecules, {}, [](const Molecule& m) { return m.members.size(); });
  const double usual = sightings / count * (std::log(count) + kLogRarity);
  if (static_cast<double>(largest.members.size()) > kRealSpread * usual)
    found.emplace_back(BrightSpot{{largest.x, largest.y}, largest.members.size()});
}

}  // namespace

BlinkingChecks CheckBlinking(const Selection& selection, const BlinkingFit& fit, Runner& runner) {
  const Recording& recording = selection.recording;
  BlinkingChecks checks{CompareClosePairs(recording, fit, runner)};
  Diagnostics& found = checks.diagnostics;
  CheckClosePairs(checks.close_pairs, found);
  // The first frames of a dye say little of when it is lit.
  if (fit.is_linked && !ReturnsThroughout(fit.known.label))
    checks.residual_blinking = CheckResidualBlinking(recording, fit, found, runner);
  CheckPrecision(fit, selection.has_uncertainty, found);
  if (!fit.is_linked) CheckLifetime(recording, fit, found);
  CheckOverlap(recording, fit.precision, found);
  CheckBounds(fit, found);
  if (!fit.kinetics.converged) found.emplace_back(KineticsNotConverged{});
  CheckCounts(fit, found);
  CheckMolecules(fit, found);
  return checks;
}

}  // namespace unblink
