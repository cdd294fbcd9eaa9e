// Life tables of gaps add up, so pooling them is the joint likelihood of all tables' traces.
#include "batch/running/pooled_kinetics.h"

#include <algorithm>

#include "analysis/blinking/declarations.h"
#include "analysis/blinking/estimates.h"
#include "analysis/blinking/settings.h"
#include "analysis/common/entry.h"
#include "analysis/common/selection_presenter.h"
#include "kinetics/moment_fit.h"
#include "linking/posterior.h"
#include "stages/field/drift_correction.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

using Eigen::ArrayXXd;

// The first row holds these, then the fluorophore's parameters. Each other row is a sample.
enum HeadField : std::uint8_t { kSpan, kLongestDarkTime, kMolecules, kFluorophore };

std::vector<double> Flattened(const Tally& tally) {
  std::vector<double> numbers = {tally.molecules, tally.background};
  for (const ArrayXXd* counts : {&tally.gaps.ended, &tally.gaps.dropped, &tally.gaps.by_odds})
    numbers.insert(numbers.end(), counts->data(), counts->data() + counts->size());
  return numbers;
}

// A recording's last bin is cut short, unlike that bin of a longer one. So its waits drop out
// there.
void AddSample(const std::vector<double>& numbers, const LagBins& own_bins, Tally& pool) {
  GapCounts own(own_bins);
  const double* next = &numbers.at(2);
  for (ArrayXXd* counts : {&own.ended, &own.dropped, &own.by_odds}) {
    std::copy_n(next, counts->size(), counts->data());
    next += counts->size();
  }
  const Eigen::Index whole = own_bins.size() - 1;
  pool.molecules += numbers[0];
  pool.background += numbers[1];
  pool.gaps.ended.topRows(whole) += own.ended.topRows(whole);
  pool.gaps.by_odds.topRows(whole) += own.by_odds.topRows(whole);
  pool.gaps.dropped.topRows(whole) += own.dropped.topRows(whole);
  pool.gaps.dropped.row(whole) += own.Waiting().row(whole) + own.dropped.row(whole);
}

Result ResultOf(const KineticsFit& fit, const Known& known, const Clock& clock) {
  const auto origin = [](bool is_given) { return is_given ? Origin::kGiven : Origin::kPooled; };
  const BlinkingOrigins origins{Origin::kPooled, origin(known.dark_states.has_value()),
                                origin(known.miss_probability.has_value())};
  ResultBuilder result("kinetics");
  result.Add(MakeEstimate("molecules", fit.molecules, Origin::kPooled));
  result.Add(
      MakeEstimate("localizations_per_molecule", LocalizationsPerMolecule(fit), Origin::kPooled));
  result.Add(RateEstimates(fit, origins, clock));
  result.Add("dark_states", DarkStateTable(fit, clock));
  result.RecordFit("kinetics", fit.converged);
  if (!fit.converged)
    result.Flag("kinetics_not_converged", "The fit of the pooled rates did not converge.");
  std::vector<double> dark_rates;
  std::vector<double> return_rates;
  for (const DarkState& state : fit.fluorophore.dark_states) {
    dark_rates.push_back(clock.Rate(state.entry_rate));
    return_rates.push_back(clock.Rate(state.return_rate));
  }
  return std::move(result).Finish({{"bleach_rate", clock.Rate(fit.fluorophore.bleach_rate)},
                                   {"dark_rates", dark_rates},
                                   {"return_rates", return_rates},
                                   {"miss_probability", fit.fluorophore.miss_probability}});
}

}  // namespace

TraceEvidence GatherTraces(const Table& table, const OptionValues& options,
                           const ProgressCallback& progress) {
  const auto given = Assigned<KineticsOptions>(options);
  Runner runner(progress, given.threads.value_or(0));
  const Table still =
      given.undrift ? CorrectDrift(Quantities(table, given), runner).table : Table();
  const Quantities quantities(given.undrift ? still : table, given);
  const Selection selection = SelectRows(quantities, SelectionOf(given), RowUse::kBlinking, runner);
  const BlinkingFit fit = FitBlinking(
      quantities, selection, BlinkingOf(given, {}, selection.has_uncertainty, runner), runner);
  const Fluorophore& fluorophore = fit.kinetics.fluorophore;
  TraceEvidence evidence = {
      {selection.recording.frames() - 1,
       LimitsNear(fluorophore, selection.recording, fit.known).longest_dark_time,
       fit.kinetics.molecules.value}};
  for (const double parameter : ToParameters(fluorophore)) evidence[0].push_back(parameter);
  for (const Tally& sample : fit.samples) evidence.push_back(Flattened(sample));
  return evidence;
}

Result PoolKinetics(const std::vector<TraceEvidence>& tables, const OptionValues& options) {
  if (tables.empty()) throw DataError("no table could be linked, so there are no kinetics to pool");
  const auto header_with_most = [&](HeadField field) -> const std::vector<double>& {
    return std::ranges::max_element(tables, {},
                                    [&](const TraceEvidence& t) { return t.at(0).at(field); })
        ->front();
  };
  const auto given = Assigned<KineticsOptions>(options);
  Known known{.miss_probability = given.miss_probability, .precision_scale = 1};
  if (given.dark_states) known.dark_states = static_cast<std::size_t>(*given.dark_states);
  const double span = header_with_most(kSpan)[kSpan];
  const TraceLikelihood traces(
      {span + 1, header_with_most(kLongestDarkTime)[kLongestDarkTime], known.miss_probability},
      known);

  std::vector<Tally> samples(tables.front().size() - 1, Tally(traces.bins()));
  for (const TraceEvidence& table : tables) {
    const LagBins bins = TraceLikelihood::BinsFor(table[0][kSpan] + 1);
    for (std::size_t i = 0; i < samples.size(); ++i) AddSample(table.at(i + 1), bins, samples[i]);
  }
  const std::vector<double>& fullest = header_with_most(kMolecules);
  Fluorophore fluorophore = FromParameters(Eigen::Map<const Eigen::VectorXd>(
      &fullest.at(kFluorophore), std::ssize(fullest) - kFluorophore));
  fluorophore = traces.FitAndChooseStates(Mean(samples).gaps, fluorophore);
  return ResultOf(Summarize(1, traces, samples, fluorophore, known), known,
                  Clock(given.frame_rate));
}

}  // namespace unblink
