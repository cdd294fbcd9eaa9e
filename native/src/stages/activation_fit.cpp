#include "stages/activation_fit.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include <boost/math/special_functions/gamma.hpp>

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

// A judgement: fewer molecules give no usable rate.
constexpr std::size_t kFewestInPart = 10;

// Under an uneven activation beam, molecules light up later in some parts of the field than in
// others, and more of them are left there. The parts are a grid, and rings around the middle.
bool IsBeamUneven(const Recording& recording, const std::vector<Molecule>& molecules) {
  // Judgements: the level of each test, and the share left in the slowest part that does no harm.
  constexpr double kLevel = 0.005;
  constexpr double kHarmlessShareLeft = 0.03;
  constexpr int kSide = 3;
  const Rectangle& box = recording.window;
  const auto differs = [&](const auto& part_of) {
    std::map<int, std::vector<Frame>> parts;
    for (const Molecule& m : molecules) {
      parts[part_of((m.x - box.x0) / (box.x1 - box.x0), (m.y - box.y0) / (box.y1 - box.y0))]
          .push_back(m.first_frame);
    }
    std::erase_if(parts, [](const auto& part) { return part.second.size() < kFewestInPart; });
    if (parts.size() < 2) return false;
    Eigen::ArrayXd rates(parts.size());
    Eigen::ArrayXd weights(parts.size());
    for (Eigen::Index i = 0; const auto& [index, births] : parts) {
      const ExponentialActivation fit =
          FitExponentialActivation(recording, {births, static_cast<double>(births.size())});
      rates[i] = fit.rate;
      weights[i++] = std::pow(fit.rate_error, -2);
    }
    // Cochran's Q.
    const double spread =
        (weights * (rates - (weights * rates).sum() / weights.sum()).square()).sum();
    return boost::math::gamma_q(static_cast<double>(parts.size() - 1) / 2, spread / 2) < kLevel &&
           std::exp(-rates.minCoeff() * recording.frames()) > kHarmlessShareLeft;
  };
  const auto step = [](double share) {
    return std::clamp(static_cast<int>(kSide * share), 0, kSide - 1);
  };
  return differs([&](double x, double y) { return step(x) + kSide * step(y); }) ||
         differs([&](double x, double y) {
           return step(std::numbers::pi * SquaredDistance({x, y}, {0.5, 0.5}));
         });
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
  } else if ((!fit.exponential.fits && profile != BirthProfile::kExponential) ||
             fit.exponential.rate < kLeastRateEvidence * fit.exponential.rate_error) {
    fit.total = ObstacleToTotal::kNoConstantRate;
  } else if (IsBeamUneven(recording, blinking.molecules)) {
    fit.total = ObstacleToTotal::kUnevenBeam;
  } else {
    fit.total = SummarizeActivation(fit.exponential, blinking.kinetics);
  }
  return fit;
}

}  // namespace unblink
