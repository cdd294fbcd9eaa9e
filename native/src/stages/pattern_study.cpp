#include "stages/pattern_study.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>

#include "geometry/polygon_algebra.h"

namespace unblink {
namespace {

// Judgements. The tests hold their level with very few molecules in a given region, but it takes
// more to tell where they could have been.
PointsNeeded MoleculesNeeded(const StudySettings& settings, bool is_region_given) {
  constexpr std::size_t kFewestInRegion = 5;
  constexpr std::size_t kFewestForBox = 15;
  if (!settings.may_be_sparse) return {kFewestToFit, "molecule"};
  return {is_region_given ? kFewestInRegion : kFewestForBox, "molecule"};
}

double RootMeanSquare(const std::vector<double>& values) {
  return std::sqrt(
      Eigen::Map<const Eigen::ArrayXd>(values.data(), std::ssize(values)).square().mean());
}

void AddDepth(const Depth& depth, Pattern& pattern) {
  pattern.depths.push_back(depth.is_known() ? depth.z : NAN);
  pattern.depth_errors.push_back(std::sqrt(depth.variance));
}

// The sites of a draw that lie in what is studied, at depths that are measured as the pattern's
// are.
std::vector<DrawnMolecule> Within(const ObservedPattern& observed, const DepthRequest& request,
                                  std::vector<DrawnMolecule> sites) {
  const bool needs_depth = observed.slab || request.range;
  std::erase_if(sites, [&](const DrawnMolecule& site) {
    return !observed.region.Contains(site) ||
           (needs_depth && !(site.depth.is_known() && request.Takes(site.depth.z)));
  });
  for (DrawnMolecule& site : sites) site.depth.z -= observed.LevelAt(site);
  return sites;
}

// Those of the points in the region, since a model is of these.
void SetErrors(PatternStudy& study) {
  const std::vector<double>& errors = study.observed.pattern.errors;
  if (errors.empty()) return;
  study.precision = RootMeanSquare(errors);
  study.error_levels = std::make_shared<ErrorLevels>(ErrorLevels::Of(errors));
}

std::vector<Sightings> SightingsOfSites(const LinkedSites& linked,
                                        const std::vector<std::size_t>& kept) {
  std::vector<Sightings> all(linked.sites.size());
  for (const auto& molecule : linked.molecules) all[molecule.site] += molecule.sightings;
  std::vector<Sightings> in_region;
  in_region.reserve(kept.size());
  for (const std::size_t site : kept) in_region.push_back(all[site]);
  return in_region;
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
    if (pattern.depths.empty()) continue;
    const double axial = pattern.depth_errors.empty() ? error : pattern.depth_errors[i];
    draws[0].back().depth = {pattern.depths[i], axial * axial};
  }
  if (!are_merged) return draws;
  AddErrorOfMerging(draws[0]);
  Random random = RandomStream(0, Stream::kSiteDraw);
  const SpotExcess excess = FitSpotExcess(draws, study.lags.shortest, unstated, runner);
  return {JoinIntoSites(draws[0], excess, random, runner).sites};
}

Pattern PatternOfRows(const Quantities& table, const Selection& selection) {
  const Recording& recording = selection.recording;
  Pattern pattern{{recording.localizations.begin(), recording.localizations.end()}};
  if (!recording.depths.empty()) {
    for (const Localization& l : recording.localizations) AddDepth(recording.DepthOf(l), pattern);
  }
  if (selection.screening.depths.errors == DepthScreening::Errors::kUnknown)
    pattern.depth_errors.clear();
  if (!table.Find(Role::kFrame)) return pattern;
  for (const Localization& l : recording.localizations) pattern.frames.push_back(l.frame);
  return pattern;
}

PatternStudy StudyMolecules(const Quantities& table, const std::optional<Region>& requested,
                            const LinkedSites& linked, const StudySettings& settings,
                            Runner& runner) {
  Pattern molecules;
  for (const DrawnMolecule& site : linked.sites) {
    molecules.points.push_back({site.x, site.y});
    molecules.frames.push_back(site.first_frame);
    molecules.errors.push_back(std::sqrt(site.variance));
    AddDepth(site.depth, molecules);
  }
  PatternStudy study{ObservePattern(table, molecules, requested, settings,
                                    MoleculesNeeded(settings, requested.has_value()), runner),
                     /*of_molecules=*/true};
  study.lags.shortest = linked.distinct_lag;
  SetErrors(study);
  study.sightings = SightingsOfSites(linked, study.observed.kept);
  study.ids.resize(molecules.points.size());
  std::iota(study.ids.begin(), study.ids.end(), 1.0);
  for (const std::vector<DrawnMolecule>& all : linked.draws) {
    std::vector<DrawnMolecule> draw = Within(study.observed, settings.depth, all);
    if (!draw.empty()) study.draws.push_back(std::move(draw));
  }
  study.wide_repeats = linked.wide_repeats;
  study.usual_pieces = linked.usual_pieces;
  study.listed_share = linked.listed_share;
  return study;
}

PatternStudy StudyRows(const Quantities& table, const Selection& selection, const RowSettings& rows,
                       const StudySettings& settings, Runner& runner) {
  // With no lifetime to go by, a judgement of how far apart in time two rows are two molecules.
  constexpr double kShareOfMiddleHalf = 0.125;
  const Recording& recording = selection.recording;
  Pattern all = PatternOfRows(table, selection);
  if (!rows.are_molecules) all.frames.clear();
  if (selection.has_uncertainty && !rows.precision) {
    for (const Localization& l : recording.localizations)
      all.errors.push_back(rows.precision_scale.value_or(1) * l.uncertainty);
  }
  PatternStudy study{
      ObservePattern(table, all, selection.region, settings,
                     rows.are_molecules ? MoleculesNeeded(settings, selection.region.has_value())
                                        : PointsNeeded{kFewestToFit, "localization"},
                     runner),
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
