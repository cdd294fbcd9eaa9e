#include "stages/field/cylinders.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>

#include "fitting/contrast_fit.h"
#include "fitting/resampling.h"

namespace unblink {

// A cylinder that is too tall only lets in more random pairs, and one that is too low loses
// molecules. Clusters are first looked for at several heights, since in a thick sample they may not
// show in the view through all of it.
ObservedRegion RegionForFits(const PatternStudy& study, const ModelFamily& family, Runner& runner) {
  // All are judgements.
  constexpr int kHeightsTried = 6;  // Each is this many times lower than the last.
  constexpr double kHeightRatio = 2.5;
  constexpr int kRefits = 2;
  constexpr double kDeviations = 3;  // Of the pairs in a cluster. They hold over 99% of them.
  const ObservedPattern& points = study.observed;
  ObservedRegion observed = points.ForManyEstimates(points.longest, runner);
  if (!points.slab) return observed;
  const Slab& slab = *points.slab;

  ModelFamily open = family;
  open.molecules_per_cluster = open.clustered_share = open.count_variation = std::nullopt;
  // How much better than random points the family fits, and the height that its clusters need.
  const auto fit_within = [&](double half_height) {
    observed.SetDepthView(DepthView(slab, half_height));
    return UnlessItFails(points.pattern, [&] {
      const ContrastFitter fitter(points.pattern, observed, study.lags, runner);
      const ContrastFit fit = fitter.FitPairs(open);
      const PointModel model = fitter.AxialPairsOf(fit.model).Fit();
      return std::pair(
          fitter.ContrastOfRandom() - fit.contrast,
          kDeviations * std::numbers::sqrt2 * std::hypot(model.SpreadZ(), model.precision_z));
    });
  };
  std::pair best(0.0, slab.thickness());
  for (int i = 0; i < kHeightsTried; ++i) {
    if (const auto found = fit_within(slab.thickness() / std::pow(kHeightRatio, i)))
      best = std::max(best, *found);
  }
  // Below the last height tried, the steps of the slab's density would show.
  const auto allowed = [&](double height) {
    return std::clamp(height, slab.thickness() / std::pow(kHeightRatio, kHeightsTried - 1),
                      slab.thickness());
  };
  for (int i = 0; i < kRefits; ++i) best = fit_within(allowed(best.second)).value_or(best);
  observed.SetDepthView(DepthView(slab, allowed(best.second)));
  return observed;
}

SummarySettings SettingsForFits(const PatternStudy& study, const ObservedRegion& observed,
                                Eigen::Index steps) {
  const ObservedPattern& points = study.observed;
  SummarySettings settings = PlanarSettings(points.Intensity() * observed.ShareSeen(points.pattern),
                                            points.longest, steps);
  settings.radii.longest -= settings.bandwidth;
  settings.lags = study.lags;
  return settings;
}

}  // namespace unblink
