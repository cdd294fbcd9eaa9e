#include "analysis/blinking_curves.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include "base/text.h"
#include "kinetics/pair_model.h"
#include "linking/residual_blinking.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;

Column LagColumn(const LagBins& bins, const Clock& clock) {
  return ColumnOf("lag", ArrayXd::NullaryExpr(bins.size(), [&](Eigen::Index bin) {
                    return clock.Time(bins.centre(bin));
                  }));
}

void AddClosePairs(const BlinkingStudy& study, const Clock& clock, Result& result) {
  const ClosePairs& pairs = study.pairs;
  const PairModel model(study.recording, pairs);
  const PairModel::Terms terms =
      model.Count(SightingModel(study.kinetics.fluorophore), study.kinetics.noise_fraction.value);
  const ArrayXd fitted = model.Expected(terms, model.Closeness(terms));
  const ArrayXd repeats = pairs.repeat_weight * terms.repeats;
  const ArrayXd observed = pairs.weight.rowwise().sum();
  const auto error_of = [&](const Eigen::MatrixXd& by_block) -> ArrayXd {
    return (by_block - by_block.rowwise().sum() * pairs.block_share.matrix().transpose())
        .rowwise()
        .norm();
  };
  const ArrayXd margin = kZ95 * error_of(pairs.weight);
  const ArrayXd width = ArrayXd::NullaryExpr(
      observed.size(), [&](Eigen::Index bin) { return pairs.bins.width(bin); });
  result.curves.push_back(
      {"close_pairs", "Close pairs of localizations", Text("Time apart (", clock.time_unit(), ")"),
       "Weighted pairs per frame of lag", true, true,
       Table({LagColumn(pairs.bins, clock), ColumnOf("estimate", observed / width),
              ColumnOf("theory", fitted / width),
              ColumnOf("low", (observed - margin).max(0.0) / width),
              ColumnOf("high", (observed + margin) / width),
              ColumnOf("without_blinking", (fitted - repeats) / width)})});

  const double misfit = ((observed - fitted).abs() - 1.5 * margin).max(0.0).sum() / repeats.sum();
  // Real PALM fluorophores differ from one another, which leaves a misfit of up to about 0.3.
  if (misfit > 0.4) {
    result.warnings.emplace_back(
        "The fitted blinking does not follow the data (see the curve close_pairs). Drift, moving "
        "molecules, a mixture of fluorophores or bright debris can cause this. Do not rely on the "
        "rates and counts.");
  }
}

// The edge of a Poisson count's 95% band, for `side` -1 or 1. The square root of such a count has
// a standard deviation of a half.
ArrayXd PoissonBand(const ArrayXd& expected, double side) {
  return ((expected + 0.375).sqrt() + side * kZ95 / 2).max(0.0).square();
}

void AddActivation(const BlinkingStudy& study, const Clock& clock, Result& result) {
  const Recording& recording = study.recording;
  const auto count = static_cast<double>(study.births.size());
  const auto bins = static_cast<Eigen::Index>(std::min(
      std::clamp(std::sqrt(study.kinetics.molecules.value), 5.0, 50.0), recording.frames()));
  const ArrayXd edges = ArrayXd::LinSpaced(bins + 1, 0, recording.frames()).round();
  // Without linking, localizations stand in for molecules, less the even background.
  const double even = study.is_linked ? 0 : std::min(study.kinetics.noise_fraction.value, 0.98);
  const ArrayXd observed_by = edges.unaryExpr([&](double time) {
    const auto before = std::ranges::lower_bound(study.births, recording.first_frame + time);
    const double share = static_cast<double>(before - study.births.begin()) / count;
    return (share - even * time / recording.frames()) / (1 - even);
  });
  const ArrayXd fitted_by =
      edges.unaryExpr([&](double time) { return study.activation.ShareBy(time); });
  const auto steps = [&](const ArrayXd& running) -> ArrayXd {
    return running.tail(bins) - running.head(bins);
  };
  const ArrayXd per_time = study.kinetics.molecules.value / (steps(edges) * clock.Time(1));
  const auto band = [&](double side) -> ArrayXd {
    const double events = study.activation.independent;
    return PoissonBand(steps(fitted_by) * events, side) / events * per_time;
  };
  result.curves.push_back(
      {"activation", "New molecules, and the best exponential",
       Text("Time since the first frame (", clock.time_unit(), ")"),
       Text("New molecules (", clock.rate_unit(), ")"), false, false,
       Table({ColumnOf("lag", (edges.head(bins) + edges.tail(bins)) / 2 * clock.Time(1)),
              ColumnOf("estimate", steps(observed_by).max(0.0) * per_time),
              ColumnOf("theory", steps(fitted_by) * per_time), ColumnOf("low", band(-1)),
              ColumnOf("high", band(1))})});
}

void AddResidualBlinking(const BlinkingStudy& study, const Clock& clock, Result& result,
                         Runner& runner) {
  std::vector<Site> sites;
  sites.reserve(study.molecules.size());
  for (const Molecule& molecule : study.molecules)
    sites.push_back({molecule, molecule.first_frame});
  const double lifetime = study.kinetics.fluorophore.LifetimeQuantile(0.99);
  const auto [bins, observed, expected] =
      CountNeighborsByLag(study.recording, sites, 4 * study.Precision(), lifetime, runner);
  const auto ratio = [&, chance = expected](const ArrayXd& pairs) -> ArrayXd {
    return (chance > 0).select(pairs / chance, std::numeric_limits<double>::quiet_NaN());
  };
  result.curves.push_back({"residual_blinking", "Blinking left after correction",
                           Text("Time between molecules (", clock.time_unit(), ")"),
                           "Neighbours, relative to chance", true, false,
                           Table({LagColumn(bins, clock), ColumnOf("estimate", ratio(observed)),
                                  ColumnOf("theory", ArrayXd::Ones(bins.size())),
                                  ColumnOf("low", ratio(PoissonBand(expected, -1))),
                                  ColumnOf("high", ratio(PoissonBand(expected, 1)))})});

  const double short_lag = std::clamp(lifetime, 1.0, study.recording.frames() / 10);
  const Eigen::Index short_bins = bins.Of(static_cast<Frame>(short_lag)) + 1;
  const double chance = expected.head(short_bins).sum();
  const double excess = observed.head(short_bins).sum() - chance;
  if (std::abs(excess) > std::max({0.3 * chance, 4 * std::sqrt(chance + 1),
                                   0.02 * static_cast<double>(sites.size())})) {
    result.warnings.push_back(
        Text("Molecules that appear close in time are neighbours ", excess > 0 ? "more" : "less",
             " often than chance allows (see the curve residual_blinking). ",
             excess > 0 ? "Some may still be counted twice, which looks like clustering."
                        : "Some neighbours may have been merged, which hides clustering."));
  }
}

}  // namespace

void AddBlinkingCurves(const BlinkingStudy& study, const Clock& clock, Result& result,
                       Runner& runner) {
  AddClosePairs(study, clock, result);
  AddActivation(study, clock, result);
  if (study.is_linked) AddResidualBlinking(study, clock, result, runner);
}

}  // namespace unblink
