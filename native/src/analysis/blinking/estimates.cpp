#include "analysis/blinking/estimates.h"

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <optional>
#include <utility>
#include <variant>

#include "photophysics/sighting_model.h"
#include "stages/label/trace_summary.h"

namespace unblink {
namespace {

// Most real tables have no total, as operators turn the laser up. So the reason stands beside the
// empty estimates, and is a warning only where it is unusual.
void PresentTotal(const ActivationFit& activation, const Clock& clock, ResultBuilder& result) {
  if (const auto* summary = std::get_if<ActivationSummary>(&activation.total)) {
    result.Add(MakeEstimate("molecules_total", summary->molecules_total, Origin::kFitted));
    result.Add(MakeEstimate("activation_rate", summary->rate * clock.Rate(1), Origin::kFitted,
                            clock.rate_unit()));
    return;
  }
  for (Estimate estimate :
       {MakeEstimate("molecules_total", std::nullopt, Origin::kFitted),
        MakeEstimate("activation_rate", std::nullopt, Origin::kFitted, clock.rate_unit())}) {
    estimate.label += ", if new ones run out at a constant rate";
    result.Add(std::move(estimate));
  }
  const ObstacleToTotal obstacle = std::get<ObstacleToTotal>(activation.total);
  if (obstacle == ObstacleToTotal::kNoConstantRate) return;
  result.Flag(
      "no_total",
      Text("The activation rate and the molecules in total are not given: ",
           obstacle == ObstacleToTotal::kSetToSteady
               ? "activation was set to steady, which does not show how many molecules were left."
               : "molecules light up later in some parts of the field, as under an uneven "
                 "beam, so more are left there. A smaller region gives both.",
           " The other estimates do not depend on them."));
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

Interval LocalizationsPerMolecule(const KineticsFit& fit) {
  return fit.Derive([](const Fluorophore& f) { return SightingModel(f).mean_sightings; });
}

Interval LocalizationsPerMolecule(const Recording& recording, const BlinkingFit& fit) {
  if (!ReturnsThroughout(fit.known.label)) return LocalizationsPerMolecule(fit.kinetics);
  if (fit.control) {
    // A trace may then be of several molecules.
    const Interval& molecules = fit.kinetics.molecules;
    return LogInterval(
        recording.count() * (1 - fit.kinetics.noise_fraction.value) / molecules.value,
        LogError(molecules));
  }
  return MeansOfTraces(recording, fit).localizations;
}

std::vector<Estimate> RateEstimates(const KineticsFit& fit, const BlinkingOrigins& origins,
                                    const Clock& clock) {
  const auto rate = [&](EstimateName name, const auto& quantity) {
    return MakeEstimate(name, fit.Derive(quantity) * clock.Rate(1), origins.rates,
                        clock.rate_unit());
  };
  const auto lifetime = [&](EstimateName name, double share) {
    const Interval frames =
        fit.Derive([&](const Fluorophore& f) { return f.LifetimeQuantile(share); });
    return MakeEstimate(name, frames * clock.Time(1), origins.rates, clock.time_unit());
  };
  const Interval odds =
      fit.Derive([](const Fluorophore& f) { return f.bleach_rate / f.DarkRate(); });
  const Interval bleach_probability{odds.value / (1 + odds.value), odds.low / (1 + odds.low),
                                    odds.high / (1 + odds.high)};
  const auto dark_states = static_cast<double>(fit.fluorophore.dark_states.size());
  return {
      rate("bleach_rate", &Fluorophore::bleach_rate),
      rate("dark_rate", &Fluorophore::DarkRate),
      rate("return_rate", &Fluorophore::ReturnRate),
      MakeEstimate("dark_states", Exactly(dark_states), origins.dark_states),
      MakeEstimate("bleach_probability", bleach_probability, origins.rates),
      lifetime("lifetime_q25", 0.25),
      lifetime("lifetime_q50", 0.5),
      lifetime("lifetime_q75", 0.75),
      lifetime("lifetime_q99", 0.99),
      MakeEstimate("miss_probability", fit.MissProbability(), origins.miss_probability),
  };
}

void PresentBlinkingEstimates(const Selection& selection, const BlinkingFit& fit,
                              const ActivationFit& activation, const Clock& clock,
                              ResultBuilder& result) {
  const KineticsFit& kinetics = fit.kinetics;
  const BlinkingOrigins& origins = fit.origins;
  result.Add(MakeEstimate("molecules", kinetics.molecules, Origin::kFitted));
  PresentTotal(activation, clock, result);
  result.Add(MakeEstimate("localizations_per_molecule",
                          LocalizationsPerMolecule(selection.recording, fit), origins.rates));
  result.Add(MakeEstimate("noise_fraction", kinetics.noise_fraction, origins.noise_fraction));
  result.Add(RateEstimates(kinetics, origins, clock));
  const bool is_stated = selection.has_uncertainty;
  result.Add(MakeEstimate("precision_scale",
                          is_stated ? std::optional(kinetics.precision_scale) : std::nullopt,
                          origins.precision_scale));
  // With a given scale, the error is still that of this table's own uncertainties.
  const bool is_measured = is_stated && origins.precision_scale == Origin::kGiven;
  result.Add(MakeEstimate("precision",
                          kinetics.precision_scale * selection.recording.median_uncertainty,
                          is_measured ? Origin::kMeasured : origins.precision_scale, "nm"));
  if (const DepthScreening& depths = selection.screening.depths;
      depths.errors == DepthScreening::Errors::kMeasured)
    result.Add(MakeEstimate("precision_z", depths.typical_error, Origin::kFitted, "nm"));
  result.Add("dark_states", DarkStateTable(kinetics, clock));
  result.RecordFit("kinetics", kinetics.converged);
}

}  // namespace unblink
