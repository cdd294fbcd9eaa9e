#include "analysis/blinking_estimates.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "base/text.h"
#include "photophysics/sighting_model.h"

namespace unblink {
namespace {

// Why the molecules that were never activated cannot be counted, if they cannot.
std::optional<std::string_view> ObstacleToTotal(const BlinkingStudy& study) {
  const ExponentialActivation& activation = study.activation;
  if (study.known.birth_profile == BirthProfile::kSteady) {
    return "activation was set to steady, which does not show how many molecules were left";
  }
  if (!activation.fits && study.known.birth_profile != BirthProfile::kExponential) {
    return "new molecules do not die away as under a constant activation laser; it was probably "
           "turned up during the recording";
  }
  if (activation.rate < 3 * activation.rate_error) {
    return "new molecules had not clearly begun to run out when the recording ended";
  }
  return std::nullopt;
}

// Jensen, Williamson and Hahn (2022), 4.4, with the molecules whose every frame was missed.
ActivationSummary SummarizeActivation(const BlinkingStudy& study) {
  const ExponentialActivation& activation = study.activation;
  const Interval rate = {activation.rate, activation.rate - kZ95 * activation.rate_error,
                         activation.rate + kZ95 * activation.rate_error};
  const double detected = SightingModel(study.kinetics.fluorophore).seen_probability;
  const auto share_seen = [&](double at) {
    return -std::expm1(-at * activation.frames) * detected;
  };
  const Interval& seen = study.kinetics.molecules;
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

Table DarkStateTable(const KineticsFit& fit, const Clock& clock) {
  const std::vector<DarkState>& states = fit.fluorophore.dark_states;
  std::vector<std::size_t> order(states.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](std::size_t i) { return -states[i].return_rate; });
  std::vector<Column> columns;
  for (const auto& [name, member] : {std::pair("dark_rate", &DarkState::entry_rate),
                                     std::pair("return_rate", &DarkState::return_rate)}) {
    Column::Numbers value;
    Column::Numbers low;
    Column::Numbers high;
    for (const std::size_t i : order) {
      const Interval rate = fit.Derive(
          [&, part = member](const Fluorophore& f) { return clock.Rate(f.dark_states[i].*part); });
      value.push_back(rate.value);
      low.push_back(rate.low);
      high.push_back(rate.high);
    }
    columns.push_back({Header(name, clock.rate_unit()), value});
    columns.push_back({Header(Text(name, "_low"), clock.rate_unit()), low});
    columns.push_back({Header(Text(name, "_high"), clock.rate_unit()), high});
  }
  return Table(std::move(columns));
}

std::vector<Estimate> KineticsEstimates(const KineticsFit& fit,
                                        const std::optional<ActivationSummary>& activation,
                                        const Clock& clock) {
  const auto rate = [&](const char* name, const char* label, const auto& quantity) {
    return MakeEstimate(name, label, fit.Derive(quantity) * clock.Rate(1), clock.rate_unit());
  };
  const auto lifetime = [&](int percent) {
    const Interval frames =
        fit.Derive([&](const Fluorophore& f) { return f.LifetimeQuantile(percent / 100.0); });
    return MakeEstimate(Text("lifetime_q", percent),
                        Text("Time until ", percent, "% have bleached"), frames * clock.Time(1),
                        clock.time_unit());
  };
  const Interval odds =
      fit.Derive([](const Fluorophore& f) { return f.bleach_rate / f.DarkRate(); });
  return {
      MakeEstimate("molecules", "Molecules seen", fit.molecules),
      MakeEstimate("molecules_total", "Molecules in total",
                   activation ? std::optional(activation->molecules_total) : std::nullopt),
      MakeEstimate(
          "localizations_per_molecule", "Localizations per molecule",
          fit.Derive([](const Fluorophore& f) { return SightingModel(f).mean_sightings; })),
      MakeEstimate("noise_fraction", "Share that is background", fit.noise_fraction),
      MakeEstimate("activation_rate", "Activation rate",
                   activation ? std::optional(activation->rate * clock.Rate(1)) : std::nullopt,
                   clock.rate_unit()),
      rate("bleach_rate", "Bleach rate", &Fluorophore::bleach_rate),
      rate("dark_rate", "Rate of going dark", &Fluorophore::DarkRate),
      rate("return_rate", "Rate of returning", &Fluorophore::ReturnRate),
      MakeEstimate("dark_states", "Dark states",
                   Exactly(static_cast<double>(fit.fluorophore.dark_states.size()))),
      MakeEstimate("bleach_probability", "Chance to bleach per blink",
                   Interval{odds.value / (1 + odds.value), odds.low / (1 + odds.low),
                            odds.high / (1 + odds.high)}),
      lifetime(25),
      lifetime(50),
      lifetime(75),
      lifetime(99),
      MakeEstimate("miss_probability", "Chance to miss a lit frame", fit.MissProbability()),
      MakeEstimate("precision_scale", "True over stated uncertainty", fit.precision_scale),
  };
}

void AddBlinkingEstimates(const BlinkingStudy& study, const Clock& clock, Result& result) {
  std::optional<ActivationSummary> activation;
  if (const auto obstacle = ObstacleToTotal(study)) {
    result.warnings.push_back(Text("The activation rate and the molecules in total are not given: ",
                                   *obstacle, ". The other estimates do not depend on them."));
  } else {
    activation = SummarizeActivation(study);
  }
  for (Estimate& estimate : KineticsEstimates(study.kinetics, activation, clock)) {
    if (estimate.name == "precision_scale" && !study.has_uncertainty) {
      estimate = MakeEstimate(estimate.name, estimate.label, std::nullopt);
    }
    result.estimates.push_back(std::move(estimate));
  }
  result.estimates.push_back(
      MakeEstimate("precision", "Typical localization error",
                   study.kinetics.precision_scale * study.recording.median_uncertainty, "nm"));
  result.tables.push_back({"dark_states", DarkStateTable(study.kinetics, clock)});
}

}  // namespace unblink
