#include "stages/activation_fit.h"

#include <algorithm>
#include <cmath>

#include "photophysics/sighting_model.h"

namespace unblink {
namespace {

// Keeps some events to fit. The moment fit has the same bound.
constexpr double kMostBackground = 0.98;
// In standard errors, a judgement. The total is the count over 1 - exp(-rate * time), which grows
// without bound as the rate's interval nears 0.
constexpr double kLeastRateEvidence = 3;

// Jensen, Williamson and Hahn (2022), 4.4, with the molecules whose every frame was missed.
ActivationSummary SummarizeActivation(const ExponentialActivation& activation,
                                      const KineticsFit& kinetics) {
  const Interval rate = {activation.rate, activation.rate - kZ95 * activation.rate_error,
                         activation.rate + kZ95 * activation.rate_error};
  const double detected = SightingModel(kinetics.fluorophore).seen_probability;
  const auto share_seen = [&](double at) {
    return -std::expm1(-at * activation.frames) * detected;
  };
  const Interval& seen = kinetics.molecules;
  const double share = share_seen(rate.value);
  // The count's own error, and the chance in which molecules were seen, beside that of the rate.
  const double error = kZ95 * std::sqrt(std::pow(LogError(seen), 2) + (1 - share) / seen.value);
  const auto reach = [&](double at) {
    return std::exp(std::hypot(error, std::log(share_seen(at) / share)));
  };
  const double total = seen.value / share;
  return {rate, {total, std::max(total / reach(rate.high), seen.low), total * reach(rate.low)}};
}

}  // namespace

ActivationFit FitActivation(const Recording& recording, const BlinkingFit& blinking) {
  ActivationFit fit;
  ActivationEvents events;
  if (!blinking.molecules.empty()) {
    for (const Molecule& molecule : blinking.molecules) fit.births.push_back(molecule.first_frame);
    events.independent = static_cast<double>(fit.births.size());
  } else {
    for (const Localization& l : recording.localizations) fit.births.push_back(l.frame);
    const SightingModel sightings(blinking.kinetics.fluorophore);
    fit.even_share = std::min(blinking.kinetics.noise_fraction.value, kMostBackground);
    events.independent = recording.count() * (1 - fit.even_share) / (1 + sightings.MeanPartners());
    events.delay = sightings.mean_delay;
  }
  events.frames = fit.births;
  events.even_share = fit.even_share;
  fit.exponential = FitExponentialActivation(recording, events);

  const BirthProfile profile = blinking.known.birth_profile;
  if (profile == BirthProfile::kSteady) {
    fit.total = ObstacleToTotal::kSetToSteady;
  } else if (!fit.exponential.fits && profile != BirthProfile::kExponential) {
    fit.total = ObstacleToTotal::kNotExponential;
  } else if (fit.exponential.rate < kLeastRateEvidence * fit.exponential.rate_error) {
    fit.total = ObstacleToTotal::kNotRunningOut;
  } else {
    fit.total = SummarizeActivation(fit.exponential, blinking.kinetics);
  }
  return fit;
}

}  // namespace unblink
