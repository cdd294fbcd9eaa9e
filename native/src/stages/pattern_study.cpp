#include "stages/pattern_study.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>

namespace unblink {
namespace {

// A judgement: a cluster model has four parameters, and fewer points leave them all open.
constexpr std::size_t kFewestToFit = 30;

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
  // Judgements of how far apart in time two molecules are surely two. Real dark times have a longer
  // tail than fitted ones, but most pairs must remain.
  constexpr double kLifetimesApart = 3;
  constexpr double kMostOfMiddleHalf = 0.25;
  Pattern molecules;
  for (const Molecule& molecule : blinking.molecules) {
    molecules.points.push_back({molecule.x, molecule.y});
    molecules.frames.push_back(molecule.first_frame);
    molecules.errors.push_back(molecule.uncertainty);
  }
  PatternStudy study{
      ObservePattern(table, molecules, selection.region, settings, {kFewestToFit, "molecule"}),
      /*of_molecules=*/true};
  study.lags.shortest = static_cast<Frame>(
      std::min(kLifetimesApart * blinking.kinetics.fluorophore.LifetimeQuantile(0.99),
               kMostOfMiddleHalf * selection.recording.MiddleHalf()));
  study.precision = RootMeanSquare(molecules.errors);
  study.ids.resize(molecules.points.size());
  std::iota(study.ids.begin(), study.ids.end(), 1.0);
  const Interval& seen = blinking.kinetics.molecules;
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
