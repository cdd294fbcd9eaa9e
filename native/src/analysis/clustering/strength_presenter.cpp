#include "analysis/clustering/strength_presenter.h"

#include <cmath>
#include <utility>

#include "results/columns.h"

namespace unblink {
namespace {

Interval DensityOf(const Subject& subject, double dispersion) {
  const ObservedPattern& observed = subject.study.observed;
  const Interval molecules = subject.linking ? MoleculesIn(observed.region, subject.linking->sites,
                                                           subject.linking->molecules)
                                             : Exactly(observed.count());
  return LogInterval(molecules.value / observed.region.area(),
                     std::hypot(LogError(molecules), std::sqrt(dispersion / observed.count())));
}

Curve CurveOf(const Strength& strength) {
  const std::vector<Interval>& values = strength.values;
  return MakeCurve("strength", Table({{"r", strength.radii},
                                      ColumnOver("estimate", values, &Interval::value),
                                      {"theory", Column::Numbers(values.size())},
                                      ColumnOver("low", values, &Interval::low),
                                      ColumnOver("high", values, &Interval::high)}));
}

}  // namespace

void PresentStrength(const Subject& subject, const std::optional<Strength>& strength, double radius,
                     ResultBuilder& result) {
  std::optional<Interval> density;
  std::optional<Interval> value;
  if (strength) density = DensityOf(subject, strength->dispersion);
  if (strength && strength->asked < strength->values.size()) {
    value = strength->values[strength->asked];
    result.Add(CurveOf(*strength));
  } else if (strength) {
    result.Flag("no_strength",
                Text("No clustering strength is given, since the region holds next to no pairs of "
                     "molecules as far apart as strength_radius, ",
                     radius, " nm. Lower that, or use a wider region."));
  }
  result.Add(MakeEstimate("molecule_density", density, Origin::kMeasured, "1/nm^2"));
  Estimate estimate = MakeEstimate("clustering_strength", value, Origin::kMeasured);
  estimate.label += Text(" within ", radius, " nm");
  result.Add(std::move(estimate));
  if (strength && strength->repeat_error > 0)
    result.Add(
        MakeEstimate("strength_repeat_error", Exactly(strength->repeat_error), Origin::kMeasured));
}

}  // namespace unblink
