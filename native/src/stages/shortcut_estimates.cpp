#include "stages/shortcut_estimates.h"

#include <numbers>
#include <optional>

#include "base/numbers.h"
#include "fitting/shortcuts.h"
#include "models/model_list.h"

namespace unblink {

Shortcuts EstimateShortcuts(const PatternStudy& study, const ContrastFitter& fitter,
                            const PointModel& fitted) {
  const PairAnnuli& annuli = fitter.annuli();
  const Region& region = study.observed.region;
  const auto excess_of = [&](const Eigen::ArrayXd& radii, const Eigen::ArrayXd& k) -> ExcessCurve {
    return {radii,
            k - annuli.level * std::numbers::pi * radii.square() - fitted.RepeatExcess(radii)};
  };
  const MeasuredCurve k = fitter.MeasureK();
  const ExcessCurve fine = excess_of(k.radii, k.values);
  Eigen::ArrayXd at_edges(annuli.edges.size());
  at_edges << 0, RunningSum(annuli.increments);

  const auto l_peak = PeakOfL(fine);
  const auto k_peak = PeakOfNormalisedK(fine, annuli.points, region.area(), region.perimeter());
  const auto exponential = FitExponential(excess_of(annuli.edges, at_edges));
  const double molecules =
      annuli.intensity / fitted.appearances.value_or(1) / study.listed_share.value;

  Shortcuts shortcuts{{l_peak ? l_peak->radius : kNan, k_peak ? k_peak->radius : kNan,
                       exponential ? exponential->length : kNan,
                       exponential ? molecules * exponential->Mass() : kNan}};
  // The shapes of one scale, from the sharpest edge to the longest tail.
  for (const std::string_view name :
       {"thomas", "matern", "thomas-exponential", "cauchy", "ising"}) {
    const ModelFamily family = ModelFamily::Of(ModelNamed(name));
    const PointModel shape{
        .shape = family.shape, .precision = fitted.precision, .kind = family.kind};
    const auto size_from = [&](const std::optional<Peak>& peak) {
      return peak ? SizeFromPeak(shape, *peak).value_or(kNan) : kNan;
    };
    const SizeAndMass implied =
        (exponential ? FromExponential(shape, annuli.edges, *exponential) : std::nullopt)
            .value_or(SizeAndMass{kNan, kNan});
    shortcuts.implied.emplace_back(name, ShortcutValues{size_from(l_peak), size_from(k_peak),
                                                        implied.size, molecules * implied.mass});
  }
  return shortcuts;
}

}  // namespace unblink
