#include "analysis/blinking_study.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/blinking_curves.h"
#include "analysis/blinking_estimates.h"
#include "analysis/blinking_warnings.h"
#include "analysis/given_fluorophore.h"
#include "base/text.h"
#include "kinetics/moment_fit.h"
#include "photophysics/sighting_model.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

std::optional<Fluorophore> KnownRates(const BlinkingOptions& options) {
  if (!options.bleach_rate && !options.dark_rates && !options.return_rates) return std::nullopt;
  if (!options.bleach_rate || !options.dark_rates || !options.return_rates)
    throw OptionError("bleach_rate, dark_rates and return_rates go together: give all or none");
  Fluorophore rates = GivenFluorophore(*options.bleach_rate, *options.dark_rates,
                                       *options.return_rates, options.frame_rate.value_or(1));
  if (options.dark_states && std::cmp_not_equal(*options.dark_states, rates.dark_states.size()))
    throw OptionError("dark_states differs from the number of dark_rates. Leave it out");
  const Eigen::VectorXd fastest = ParameterBounds(rates.dark_states.size(), {1, 1}).upper;
  if ((ToParameters(rates) - fastest).maxCoeff() > 1e-6) {
    throw OptionError(
        "the rates given are faster than the camera can show. If they are per second, give "
        "frame_rate");
  }
  return rates;
}

Known KnownFrom(const BlinkingOptions& options, const std::optional<Interval>& noise_fraction,
                bool has_uncertainty) {
  if (has_uncertainty && options.precision) {
    throw OptionError(
        "precision is for a table with no uncertainty column, and this one has one. To rescale "
        "that column, give precision_scale");
  }
  if (!has_uncertainty && options.precision_scale) {
    throw OptionError(
        "precision_scale rescales the uncertainty column, and this table has none. Give precision, "
        "in nm");
  }
  Known known{.miss_probability = options.miss_probability,
              .precision_scale = has_uncertainty ? options.precision_scale : options.precision};
  if (options.dark_states) known.dark_states = static_cast<std::size_t>(*options.dark_states);
  known.rates = KnownRates(options);
  if (noise_fraction) known.noise_fraction = noise_fraction->value;
  if (options.activation == Activation::kExponential)
    known.birth_profile = BirthProfile::kExponential;
  if (options.activation == Activation::kSteady) known.birth_profile = BirthProfile::kSteady;
  return known;
}

// Nearly every fluorophore is often seen in two frames running. Without blinking, pairs one frame
// apart are close no more often than any others.
bool ShowsRepeats(const Recording& recording, const ClosePairs& pairs) {
  const double closeness = pairs.weight.sum() / pairs.all_pairs.sum();
  const double chance = closeness * pairs.all_pairs[0];
  return pairs.weight.row(0).sum() - chance >
         std::max({5.0, 5 * std::sqrt(chance), 0.002 * recording.count()});
}

[[noreturn]] void FailForNoRepeats(const Quantities& table) {
  table.Fail(
      "hardly any spot appears in two frames running, so there is no blinking to measure. Either "
      "the rows are already merged, or the frames or units are wrong, or nearly all is background. "
      "Use the table as it was before merging");
}

void FitActivation(BlinkingStudy& study) {
  ActivationEvents events;
  if (study.is_linked && !study.molecules.empty()) {
    for (const Molecule& molecule : study.molecules) study.births.push_back(molecule.first_frame);
    events.independent = static_cast<double>(study.births.size());
  } else {
    for (const Localization& l : study.recording.localizations) study.births.push_back(l.frame);
    const SightingModel sightings(study.kinetics.fluorophore);
    events.even_share = std::min(study.kinetics.noise_fraction.value, 0.98);
    events.independent =
        study.recording.count() * (1 - events.even_share) / (1 + sightings.MeanPartners());
    events.delay = sightings.mean_delay;
  }
  events.frames = study.births;
  study.activation = FitExponentialActivation(study.recording, events);
}

}  // namespace

std::optional<Interval> KnownNoise(const Quantities& table, const BlinkingOptions& options,
                                   const Selection& selection, double area, double count) {
  if (!options.noise_fraction) return selection.NoiseFraction(table, area, count);
  if (selection.background_density)
    throw OptionError("give noise_fraction or a background region, not both");
  return Exactly(*options.noise_fraction);
}

BlinkingStudy StudyBlinking(const Quantities& table, BlinkingOptions& options, FitDepth depth,
                            Result& result, Runner& runner) {
  runner.BeginStage("Finding close pairs");
  Selection selection = SelectRows(table, options, RowUse::kBlinking, result.warnings, runner);
  const std::optional<Interval> noise_fraction =
      KnownNoise(table, options, selection, selection.recording.area, selection.recording.count());
  const bool has_uncertainty = table.Find(Role::kUncertainty).has_value();
  const Known known = KnownFrom(options, noise_fraction, has_uncertainty);
  const Precision precision = EstimatePrecision(selection.recording, known, runner);
  if (precision.repeats < 5) FailForNoRepeats(table);
  ClosePairs pairs = CountClosePairs(selection.recording, precision, runner);
  if (!ShowsRepeats(selection.recording, pairs)) FailForNoRepeats(table);
  BlinkingStudy study{std::move(selection.recording), std::move(selection.region), known,
                      has_uncertainty, std::move(pairs)};

  runner.BeginStage("Fitting the blinking");
  study.kinetics = FitMoments(study.recording, study.pairs, precision, known, runner);
  if (depth == FitDepth::kLikelihood) {
    runner.BeginStage("Linking molecules");
    LikelihoodFit fit = FitLikelihood(study.recording, study.kinetics, precision, known,
                                      static_cast<std::uint64_t>(options.seed), runner);
    study.kinetics = std::move(fit.kinetics);
    study.molecules = std::move(fit.molecules);
    study.samples = std::move(fit.samples);
    study.is_linked = true;
  }
  if (noise_fraction) study.kinetics.noise_fraction = *noise_fraction;
  FitActivation(study);

  const Clock clock(options.frame_rate);
  AddBlinkingEstimates(study, clock, result);
  const std::size_t harmless = result.warnings.size();
  AddBlinkingCurves(study, clock, result, runner);
  WarnOfUnsuitableData(study, clock, result);
  study.is_doubtful = result.warnings.size() > harmless;
  WarnOfRoughEstimates(study, result);

  options.first_frame = study.recording.first_frame;
  options.last_frame = study.recording.last_frame;

  return study;
}

}  // namespace unblink
