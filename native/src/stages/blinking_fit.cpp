#include "stages/blinking_fit.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "kinetics/moment_fit.h"
#include "linking/likelihood_fit.h"
#include "stages/background.h"

namespace unblink {
namespace {

// Judgements of the least sign of blinking: so many pairs in consecutive frames beyond chance,
// so many standard deviations of that chance, and this share of the localizations.
constexpr double kFewestRepeats = 5;
constexpr double kLeastRepeatEvidence = 5;
constexpr double kLeastRepeatShare = 0.002;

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
      "Use the table as it was before merging");
}

}  // namespace

BlinkingFit FitBlinking(const Quantities& table, const Selection& selection,
                        const BlinkingSettings& settings, Runner& runner) {
  const Recording& recording = selection.recording;
  const std::optional<KnownBackground> background = FindBackground(
      table, selection, settings.known.noise_fraction, recording.area, recording.count());
  Known known = settings.known;
  if (background) known.noise_fraction = background->fraction.value;

  const Precision precision = EstimatePrecision(recording, known, runner);
  if (precision.repeats < kFewestRepeats) FailForNoRepeats(table);
  ClosePairs pairs = CountClosePairs(recording, precision, runner);
  if (!ShowsRepeats(recording, pairs)) FailForNoRepeats(table);

  BlinkingFit fit{known, settings.origins, std::move(pairs)};
  runner.BeginStage("Fitting the blinking");
  fit.kinetics = FitMoments(recording, fit.pairs, precision, known, runner);
  if (settings.links) {
    runner.BeginStage("Linking molecules");
    LikelihoodFit linked =
        FitLikelihood(recording, fit.kinetics, precision, known, settings.seed, runner);
    fit.kinetics = std::move(linked.kinetics);
    fit.molecules = std::move(linked.molecules);
    fit.samples = std::move(linked.samples);
    fit.is_linked = true;
  }
  if (background) {
    fit.kinetics.noise_fraction = background->fraction;
    fit.origins.noise_fraction = background->origin;
  }
  fit.precision = fit.kinetics.precision_scale.value * recording.median_uncertainty;
  return fit;
}

}  // namespace unblink
