#include "analysis/blinking/curves.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "results/columns.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;

Column LagColumn(const LagBins& bins, const Clock& clock) {
  return ColumnOf("lag", ArrayXd::NullaryExpr(bins.size(), [&](Eigen::Index bin) {
                    return clock.Time(bins.centre(bin));
                  }));
}

Table ClosePairTable(const LagBins& bins, const ClosePairComparison& pairs, const Clock& clock) {
  const ArrayXd width =
      ArrayXd::NullaryExpr(bins.size(), [&](Eigen::Index bin) { return bins.width(bin); });
  return Table({LagColumn(bins, clock), ColumnOf("estimate", pairs.observed / width),
                ColumnOf("theory", pairs.fitted / width),
                ColumnOf("low", (pairs.observed - pairs.margin).max(0.0) / width),
                ColumnOf("high", (pairs.observed + pairs.margin) / width),
                ColumnOf("without_blinking", (pairs.fitted - pairs.repeats) / width)});
}

// The edge of a Poisson count's 95% band, for `side` -1 or 1. The square root of such a count plus
// 3/8 has a standard deviation of a half (Anscombe, 1948).
ArrayXd PoissonBand(const ArrayXd& expected, double side) {
  return ((expected + 0.375).sqrt() + side * kZ95 / 2).max(0.0).square();
}

Table ActivationTable(const Recording& recording, const ActivationFit& activation, double molecules,
                      const Clock& clock) {
  const std::vector<Frame>& births = activation.births;
  const auto count = static_cast<double>(births.size());
  const auto bins = static_cast<Eigen::Index>(
      std::min(std::clamp(std::sqrt(molecules), 5.0, 50.0), recording.frames()));
  const ArrayXd edges = ArrayXd::LinSpaced(bins + 1, 0, recording.frames()).round();
  // Without linking, localizations stand in for molecules, less the even background.
  const double even = activation.even_share;
  const ArrayXd observed_by = edges.unaryExpr([&](double time) {
    const auto before = std::ranges::lower_bound(births, recording.first_frame + time);
    const double share = static_cast<double>(before - births.begin()) / count;
    return (share - even * time / recording.frames()) / (1 - even);
  });
  const ArrayXd fitted_by =
      edges.unaryExpr([&](double time) { return activation.exponential.ShareBy(time); });
  const auto steps = [&](const ArrayXd& running) -> ArrayXd {
    return running.tail(bins) - running.head(bins);
  };
  const ArrayXd per_time = molecules / (steps(edges) * clock.Time(1));
  const auto band = [&](double side) -> ArrayXd {
    const double events = activation.exponential.independent;
    return PoissonBand(steps(fitted_by) * events, side) / events * per_time;
  };
  return Table({ColumnOf("lag", (edges.head(bins) + edges.tail(bins)) / 2 * clock.Time(1)),
                ColumnOf("estimate", steps(observed_by).max(0.0) * per_time),
                ColumnOf("theory", steps(fitted_by) * per_time), ColumnOf("low", band(-1)),
                ColumnOf("high", band(1))});
}

Table ResidualTable(const NeighborsByLag& neighbors, const Clock& clock) {
  const ArrayXd& chance = neighbors.expected;
  const auto ratio = [&](const ArrayXd& pairs) -> ArrayXd {
    return (chance > 0).select(pairs / chance, std::numeric_limits<double>::quiet_NaN());
  };
  return Table({LagColumn(neighbors.bins, clock), ColumnOf("estimate", ratio(neighbors.observed)),
                ColumnOf("theory", ArrayXd::Ones(chance.size())),
                ColumnOf("low", ratio(PoissonBand(chance, -1))),
                ColumnOf("high", ratio(PoissonBand(chance, 1)))});
}

}  // namespace

void PresentBlinkingCurves(const Recording& recording, const BlinkingFit& fit,
                           const ActivationFit& activation, const BlinkingChecks& checks,
                           const Clock& clock, ResultBuilder& result) {
  result.Add(
      MakeCurve("close_pairs", ClosePairTable(fit.pairs.bins, checks.close_pairs, clock), clock));
  result.Add(MakeCurve("activation",
                       ActivationTable(recording, activation, fit.kinetics.molecules.value, clock),
                       clock));
  if (checks.residual_blinking)
    result.Add(
        MakeCurve("residual_blinking", ResidualTable(*checks.residual_blinking, clock), clock));
}

}  // namespace unblink
