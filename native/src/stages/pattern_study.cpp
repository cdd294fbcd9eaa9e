#include "stages/pattern_study.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>

#include "geometry/polygon_algebra.h"

namespace unblink {
namespace {

// A judgement: a cluster model has four parameters, and fewer points leave them all open.
constexpr std::size_t kFewestToFit = 30;

// A judgement, in pairs for each row. The scale of a merged table's errors is not known.
constexpr double kWideRepeatsOfMergedRows = 0.1;
// In nm, a judgement. A merged row may hold strays from up to the distance of merging, and so lie
// about this much farther from its molecule than its error says. The test allows for that.
constexpr double kErrorOfMerging = 10;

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

// Those of the points in the region, since a model is of these.
void SetErrors(PatternStudy& study) {
  const std::vector<double>& errors = study.observed.pattern.errors;
  if (errors.empty()) return;
  study.precision = RootMeanSquare(errors);
  study.error_levels = std::make_shared<ErrorLevels>(ErrorLevels::Of(errors));
}

std::vector<Sightings> SightingsOfSites(const Recording& recording, const BlinkingFit& blinking,
                                        const std::vector<std::size_t>& kept) {
  std::vector<Sightings> all(blinking.sites.listed.sites.size());
  for (std::size_t i = 0; const Molecule& molecule : blinking.molecules) {
    Sightings& site = all[blinking.sites.listed.site_of_molecule[i++]];
    ++site.molecules;
    for (const std::uint32_t member : molecule.members)
      site.AddLocalization(recording.TableFrame(recording.localizations[member].frame));
  }
  std::vector<Sightings> in_region;
  in_region.reserve(kept.size());
  for (const std::size_t site : kept) in_region.push_back(all[site]);
  return in_region;
}

void AddErrorOfMerging(std::vector<DrawnMolecule>& sites) {
  for (DrawnMolecule& site : sites) site.variance += kErrorOfMerging * kErrorOfMerging;
}

// The edge of a round cell can be too faint to outline, and still leave the corners of its box
// empty. Outside their hull, n random points in a rectangle leave room for under 8/3 log n of them,
// with a variance of under 4 log n, as simulation shows.
bool LeaveCornersBare(const ObservedPattern& observed) {
  constexpr double kDeviations = 3;  // A judgement.
  const double log_count = std::log(observed.count());
  const double hull = std::abs(SignedArea(ConvexHull(observed.pattern.points)));
  return observed.count() * (1 - hull / observed.region.area()) >
         8.0 / 3 * log_count + kDeviations * std::sqrt(4 * log_count);
}

}  // namespace

Draws SitesOfRows(const PatternStudy& study, bool are_merged, Runner& runner) {
  // In nm. Judgements for a table that states no error: that of a merged burst, and next to none.
  const double unstated = study.precision.value_or(are_merged ? 15 : 1);
  const Pattern& pattern = study.observed.pattern;
  Draws draws(1);
  for (std::size_t i = 0; i < pattern.points.size(); ++i) {
    const double error = pattern.errors.empty() ? unstated : pattern.errors[i];
    draws[0].push_back(
        {pattern.points[i], error * error, pattern.frames.empty() ? 0 : pattern.frames[i]});
  }
  if (!are_merged) return draws;
  AddErrorOfMerging(draws[0]);
  Random random = RandomStream(0, Stream::kSiteDraw);
  const SpotExcess excess = FitSpotExcess(draws, study.lags.shortest, unstated, runner);
  return {JoinIntoSites(draws[0], excess, random, runner).sites};
}

Pattern PatternOfRows(const Quantities& table, const Recording& recording) {
  Pattern pattern{{recording.localizations.begin(), recording.localizations.end()}};
  if (!table.Find(Role::kFrame)) return pattern;
  for (const Localization& l : recording.localizations) pattern.frames.push_back(l.frame);
  return pattern;
}

PatternStudy StudyMolecules(const Quantities& table, const Selection& selection,
                            const BlinkingFit& blinking, const RegionSettings& settings,
                            Runner& runner) {
  Pattern molecules;
  for (const DrawnMolecule& site : blinking.sites.listed.sites) {
    molecules.points.push_back({site.x, site.y});
    molecules.frames.push_back(site.first_frame);
    molecules.errors.push_back(std::sqrt(site.variance));
  }
  PatternStudy study{ObservePattern(table, molecules, selection.region, settings,
                                    {kFewestToFit, "molecule"}, runner),
                     /*of_molecules=*/true};
  study.lags.shortest = blinking.distinct_lag;
  SetErrors(study);
  study.sightings = SightingsOfSites(selection.recording, blinking, study.observed.kept);
  study.ids.resize(molecules.points.size());
  std::iota(study.ids.begin(), study.ids.end(), 1.0);
  for (std::vector<DrawnMolecule> draw : blinking.sites.draws) {
    std::erase_if(draw, [&](const Point& site) { return !study.observed.region.Contains(site); });
    if (selection.recording.is_unmerged) AddErrorOfMerging(draw);
    if (!draw.empty()) study.draws.push_back(std::move(draw));
  }
  study.wide_repeats = std::max(WideRepeats(blinking),
                                selection.recording.is_unmerged ? kWideRepeatsOfMergedRows : 0);
  // A judgement from real traces among clusters, where a return passes for a neighbour more easily.
  constexpr double kPiecesOfVariedLabel = 0.1;
  if (blinking.label.traces.frailty > 0 && !ReturnsThroughout(blinking.label.kind))
    study.usual_pieces = kPiecesOfVariedLabel;
  // Only a control shows that what shares a spot is several molecules.
  const Interval& seen = blinking.control ? blinking.kinetics.molecules : blinking.sites.sites;
  study.listed_share =
      LogInterval(static_cast<double>(study.ids.size()) / seen.value, LogError(seen));
  return study;
}

PatternStudy StudyRows(const Quantities& table, const Selection& selection, const RowSettings& rows,
                       const RegionSettings& settings, Runner& runner) {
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
                     {kFewestToFit, rows.are_molecules ? "molecule" : "localization"}, runner),
      rows.are_molecules};
  RefuseDominantSpot(table, study.observed.pattern.points);
  study.background = FindBackground(table, selection, rows.noise_fraction,
                                    study.observed.region.area(), study.observed.count());
  study.precision = rows.precision;
  SetErrors(study);
  for (const std::size_t row : study.observed.kept) {
    study.sightings.push_back({.molecules = rows.are_molecules ? 1.0 : 0.0});
    study.sightings.back().AddLocalization(
        recording.TableFrame(recording.localizations[row].frame));
  }
  for (const Localization& l : recording.localizations) study.ids.push_back(l.row + 1);
  if (!all.frames.empty())
    study.lags.shortest = static_cast<Frame>(kShareOfMiddleHalf * recording.MiddleHalf());
  if (!rows.are_molecules) return study;
  const ObservedPattern& observed = study.observed;
  if (rows.are_merged || (!observed.is_density_given &&
                          (observed.density || observed.HasEdges() || observed.overhang ||
                           (observed.MayHaveEdges() && LeaveCornersBare(observed)))))
    study.draws = SitesOfRows(study, rows.are_merged, runner);
  if (rows.are_merged) {
    study.wide_repeats =
        kWideRepeatsOfMergedRows * observed.count() / static_cast<double>(study.draws[0].size());
  }
  return study;
}

}  // namespace unblink
