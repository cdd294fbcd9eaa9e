#include "stages/pattern_study.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>

namespace unblink {
namespace {

// A judgement: a cluster model has four parameters, and fewer points leave them all open.
constexpr std::size_t kFewestToFit = 30;

// Judgements, in pairs for each molecule. Where bursts share an error, its tail parts more of them:
// about one real molecule of Alexa 647 in ten leaves a piece 15 to 40 nm away.
double WideRepeats(const BlinkingFit& blinking) {
  constexpr double kOfAnyLabel = 0.03;
  constexpr double kWithSharedError = 0.07;
  return kOfAnyLabel * blinking.sites.if_all_joined +
         (blinking.label.errors.shared > 0 ? kWithSharedError : 0);
}

double RootMeanSquare(const std::vector<double>& values) {
  return std::sqrt(
      Eigen::Map<const Eigen::ArrayXd>(values.data(), std::ssize(values)).square().mean());
}

}  // namespace

Pattern PatternOfRows(const Quantities& table, const Recording& recording) {
  Pattern pattern{{recording.localizations.begin(), recording.localizations.end()}};
  if (!table.Find(Role::kFrame)) return pattern;
  for (const Localization& l : recording.localizations) pattern.frames.push_back(l.frame);
  return pattern;
}

PatternStudy StudyMolecules(const Quantities& table, const Selection& selection,
                            const BlinkingFit& blinking, const RegionSettings& settings) {
  Pattern molecules;
  for (const DrawnMolecule& site : blinking.sites.listed.sites) {
    molecules.points.push_back({site.x, site.y});
    molecules.frames.push_back(site.first_frame);
    molecules.errors.push_back(std::sqrt(site.variance));
  }
  PatternStudy study{
      ObservePattern(table, molecules, selection.region, settings, {kFewestToFit, "molecule"}),
      /*of_molecules=*/true};
  study.lags.shortest = blinking.distinct_lag;
  study.precision = RootMeanSquare(molecules.errors);
  study.ids.resize(molecules.points.size());
  std::iota(study.ids.begin(), study.ids.end(), 1.0);
  for (std::vector<DrawnMolecule> draw : blinking.sites.draws) {
    std::erase_if(draw, [&](const Point& site) { return !study.observed.region.Contains(site); });
    if (!draw.empty()) study.draws.push_back(std::move(draw));
  }
  study.wide_repeats = WideRepeats(blinking);
  // Only a control shows that what shares a spot is several molecules.
  const Interval& seen = blinking.control ? blinking.kinetics.molecules : blinking.sites.sites;
  study.listed_share =
      LogInterval(static_cast<double>(study.ids.size()) / seen.value, LogError(seen));
  return study;
}

PatternStudy StudyRows(const Quantities& table, const Selection& selection, const RowSettings& rows,
                       const RegionSettings& settings) {
  // With no lifetime to go by, a judgement of how far apart in time two rows are two molecules.
  constexpr double kShareOfMiddleHalf = 0.125;
  const Recording& recording = selection.recording;
  Pattern all = PatternOfRows(table, recording);
  if (!rows.are_molecules) all.frames.clear();
  if (selection.has_uncertainty && !rows.precision) {
    for (const Localization& l : recording.localizations)
      all.errors.push_back(rows.precision_scale.value_or(1) * l.uncertainty);
  }
  PatternStudy study{
      ObservePattern(table, all, selection.region, settings,
                     {kFewestToFit, rows.are_molecules ? "molecule" : "localization"}),
      rows.are_molecules};
  RefuseDominantSpot(table, study.observed.pattern.points);
  study.background = FindBackground(table, selection, rows.noise_fraction,
                                    study.observed.region.area(), study.observed.count());
  study.precision = all.errors.empty() ? rows.precision : RootMeanSquare(all.errors);
  for (const Localization& l : recording.localizations) study.ids.push_back(l.row + 1);
  if (!all.frames.empty())
    study.lags.shortest = static_cast<Frame>(kShareOfMiddleHalf * recording.MiddleHalf());
  return study;
}

}  // namespace unblink
