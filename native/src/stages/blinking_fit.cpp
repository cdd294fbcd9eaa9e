#include "stages/blinking_fit.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "kinetics/moment_fit.h"
#include "stages/background.h"
#include "stages/bootstrap_interval.h"
#include "stages/label/linked_label.h"

namespace unblink {
namespace {

// Judgements of the least sign of blinking: so many pairs in consecutive frames beyond chance,
// so many standard deviations of that chance, and this share of the localizations.
constexpr double kFewestRepeats = 5;
constexpr double kLeastRepeatEvidence = 5;
constexpr double kLeastRepeatShare = 0.002;

// A judgement. Linking only starts from the pairs, and those of more rows would not help it.
constexpr std::size_t kMostRowsOfPairs = 200'000;

// Nearly every fluorophore is often seen in two frames running. Without blinking, pairs one frame
// apart are close no more often than any others.
bool ShowsRepeats(const Recording& recording, const ClosePairs& pairs) {
  const double closeness = pairs.weight.sum() / pairs.all_pairs.sum();
  const double chance = closeness * pairs.all_pairs[0];
  return pairs.weight.row(0).sum() - chance >
         std::max({kFewestRepeats, kLeastRepeatEvidence * std::sqrt(chance),
                   kLeastRepeatShare * recording.count()});
}

[[noreturn]] void FailForNoRepeats(const Quantities& table) {
  table.Fail(
      "hardly any spot appears in two frames running, so there is no blinking to measure. Either "
      "the rows are already merged, or the frames or units are wrong, or nearly all is background. "
      "Use the table as it was before merging. To take each row for one molecule, set rows to "
      "molecules");
}

// With the share of background fixed, if that is given.
BlinkingFit FitWithBackground(const Quantities& table, const Recording& recording,
                              const BlinkingSettings& settings, std::optional<double> share,
                              Runner& runner) {
  Known known = settings.known;
  known.noise_fraction = share;
  if (settings.scale_of_bursts) known.precision_scale = settings.scale_of_bursts->value;
  const Precision precision = EstimatePrecision(recording, known, runner);
  if (precision.repeats < kFewestRepeats) FailForNoRepeats(table);
  ClosePairs pairs =
      CountClosePairs(recording, precision, runner,
                      settings.links ? 1 + recording.localizations.size() / kMostRowsOfPairs : 1);
  if (!ShowsRepeats(recording, pairs)) FailForNoRepeats(table);

  BlinkingFit fit{known, settings.origins, std::move(pairs)};
  runner.BeginStage("Fitting the blinking");
  fit.kinetics = FitMoments(recording, fit.pairs, precision, known, runner);
  if (settings.links) LinkAndChooseLabel(recording, precision, settings, fit, runner);
  if (settings.scale_of_bursts) fit.kinetics.precision_scale = *settings.scale_of_bursts;
  fit.precision = fit.kinetics.precision_scale.value * recording.median_uncertainty;
  return fit;
}

// A cell may have more background than the glass beside it, and dirt on the glass may blink. So a
// background region is weighed against the fit without it, and not simply believed.
BlinkingFit FitWithRegion(const Quantities& table, const Recording& recording,
                          const BlinkingSettings& settings, const Interval& in_region,
                          Runner& runner) {
  constexpr double kLeastDisagreement = 3;  // In standard errors, a judgement.
  BlinkingFit free = FitWithBackground(table, recording, settings, std::nullopt, runner);
  const Interval fitted = free.kinetics.noise_fraction;
  const auto variance = [](const Interval& share) {
    return std::pow((share.high - share.value) / kZ95, 2);
  };
  const double sum = variance(fitted) + variance(in_region);
  const bool agree =
      std::abs(fitted.value - in_region.value) <= kLeastDisagreement * std::sqrt(sum);
  if (!agree) free.background_disagreement = {in_region.value, fitted.value};
  if (!agree && fitted.value > in_region.value) return free;

  const double error = std::sqrt(variance(fitted) * variance(in_region) / sum);
  const Interval share =
      agree ? ShareInterval(std::lerp(fitted.value, in_region.value, variance(fitted) / sum), error)
            : in_region;
  BlinkingFit fit = FitWithBackground(table, recording, settings, share.value, runner);
  fit.background_disagreement = free.background_disagreement;
  fit.kinetics.noise_fraction = share;
  fit.origins.noise_fraction = Origin::kMeasured;
  // Each row that is not background after all is about one molecule more.
  const Interval doubt = LogInterval(1, error * recording.count() / fit.kinetics.molecules.value);
  fit.kinetics.molecules = Product(fit.kinetics.molecules, doubt);
  if (fit.is_linked) fit.sites.sites = Product(fit.sites.sites, doubt);
  return fit;
}

}  // namespace

BlinkingFit FitBlinking(const Quantities& table, const Selection& selection,
                        const BlinkingSettings& settings, Runner& runner) {
  const Recording& recording = selection.recording;
  const std::optional<KnownBackground> background = FindBackground(
      table, selection, settings.known.noise_fraction, recording.area, recording.count());
  if (background && background->origin == Origin::kMeasured)
    return FitWithRegion(table, recording, settings, background->fraction, runner);
  BlinkingFit fit =
      FitWithBackground(table, recording, settings, settings.known.noise_fraction, runner);
  if (background) {
    fit.kinetics.noise_fraction = background->fraction;
    fit.origins.noise_fraction = background->origin;
  }
  return fit;
}

}  // namespace unblink
