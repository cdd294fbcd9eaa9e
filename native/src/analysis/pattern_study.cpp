#include "analysis/pattern_study.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "analysis/molecule_tables.h"
#include "base/text.h"
#include "geometry/cell_region.h"
#include "screening/screening.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

constexpr std::size_t kFewestToFit = 30;

Table RegionTable(const Region& region) {
  Column::Numbers ids;
  Column::Numbers holes;
  Column::Numbers x;
  Column::Numbers y;
  for (double id = 1; const Ring& ring : region.rings()) {
    ids.insert(ids.end(), ring.size(), id++);
    holes.insert(holes.end(), ring.size(), SignedArea(ring) < 0 ? 1 : 0);
    for (const Point& corner : ring) {
      x.push_back(ForTable(corner.x));
      y.push_back(ForTable(corner.y));
    }
  }
  return Table({{"outline", ids}, {"hole", holes}, {"x [nm]", x}, {"y [nm]", y}});
}

// Area over perimeter is a quarter of a square's side, and half the width of a long strip.
double LongestDistance(const Field& field, std::optional<double> max_r) {
  const Region& region = field.region;
  const double shorter_side =
      std::min(region.box().x1 - region.box().x0, region.box().y1 - region.box().y0);
  const double limit = std::min(2 * region.area() / region.perimeter(), shorter_side / 2);
  if (!max_r)
    return Rounded(std::min(limit / 2, std::max(500.0, 2 / std::sqrt(field.Intensity()))));
  if (*max_r <= limit * (1 + 1e-9)) return *max_r;
  throw DataError(Text(
      "max_r is ", *max_r, " nm, which is too large for this region: edge corrections hold up to ",
      Rounded(limit, 3), " nm, about half its width. Lower max_r or use a larger region"));
}

double RootMeanSquare(const std::vector<double>& values) {
  return std::sqrt(
      Eigen::Map<const Eigen::ArrayXd>(values.data(), std::ssize(values)).square().mean());
}

PatternStudy StudyMolecules(const Quantities& table, PatternOptions& options, Result& result,
                            Runner& runner) {
  const CarriedColumns carried(table, result.warnings);
  BlinkingStudy study = StudyBlinking(table, options, FitDepth::kLikelihood, result, runner);
  AddMoleculeTables(table, carried, study, result);
  Pattern molecules;
  std::vector<double> ids;
  for (const Molecule& molecule : study.molecules) {
    molecules.points.push_back({molecule.x, molecule.y});
    molecules.frames.push_back(molecule.first_frame);
    molecules.errors.push_back(molecule.uncertainty);
    ids.push_back(static_cast<double>(ids.size() + 1));
  }
  Field field = ChooseField(
      table, molecules,
      {study.region, options.whole_field, options.max_r, kFewestToFit, "molecule"}, result);
  // Real dark times have a longer tail than fitted ones. Most pairs must remain all the same.
  const double apart = std::min(3 * study.kinetics.fluorophore.LifetimeQuantile(0.99),
                                study.recording.MiddleHalf() / 4);
  return {std::move(field),
          std::move(study),
          true,
          {static_cast<Frame>(apart)},
          RootMeanSquare(molecules.errors),
          std::nullopt,
          std::move(ids)};
}

void RefuseBlinkingOptions(const PatternOptions& options) {
  if (options.dark_states || options.miss_probability || options.activation != Activation::kAuto ||
      options.bleach_rate || options.dark_rates || options.return_rates) {
    throw OptionError(
        "given or pooled rates, dark_states, miss_probability and activation need unmerged rows "
        "with frames, and the blinking of this table is not fitted");
  }
}

}  // namespace

SummarySettings Field::Settings(Eigen::Index steps, std::optional<double> bandwidth) const {
  const double spacing = 1 / std::sqrt(Intensity());
  // Stoyan's rule for the bandwidth, as in spatstat. Random points have F = 0.95 at one spacing.
  return {.radii = {longest, steps},
          .nearest_radii = {std::min(longest, Rounded(spacing)), steps},
          .bandwidth = bandwidth.value_or(std::min(0.15 * spacing, longest / 4)),
          .mark_lag = 25};
}

std::shared_ptr<const DensitySmoother> Field::Smoother(double scale, Runner& runner) const {
  const double spacing = Rounded(1 / std::sqrt(Intensity()));
  if (scale < spacing) {
    throw OptionError(Text("density_scale is ", scale,
                           " nm, which is too fine for these points. It must be at least ", spacing,
                           " nm, their mean spacing"));
  }
  return std::make_shared<DensitySmoother>(region, scale, runner);
}

Field ChooseField(const Quantities& table, const Pattern& all, const FieldRequest& request,
                  Result& result) {
  const auto require_enough = [&](std::size_t count) {
    if (count >= request.fewest_points) return;
    table.Fail(Text("the region holds too few points: ", Counted(count, request.noun),
                    ", and at least ", request.fewest_points, " are needed. Use a larger region"));
  };
  require_enough(all.points.size());
  const Rectangle box = FieldAround(all.points);
  const std::optional<Region> outline =
      request.region || request.whole_field ? std::nullopt : FindCellRegion(all.points, box);
  Field field{request.region.value_or(outline.value_or(Region(box))), outline.has_value()};
  for (std::size_t i = 0; i < all.points.size(); ++i) {
    if (!field.region.Contains(all.points[i])) continue;
    field.kept.push_back(i);
    field.pattern.points.push_back(all.points[i]);
    if (!all.errors.empty()) field.pattern.errors.push_back(all.errors[i]);
    if (!all.frames.empty()) field.pattern.frames.push_back(all.frames[i]);
  }
  require_enough(field.pattern.points.size());
  field.longest = LongestDistance(field, request.max_r);

  if (outline) {
    result.warnings.push_back(Text(
        "Cells seem to cover only part of the field, so clustering was measured within their "
        "outline: ",
        Percent(outline->area() / box.Area()), " of the area, with ",
        Percent(field.count() / static_cast<double>(all.points.size())), " of the ", request.noun,
        "s. Check that outline. To use another, give a ROI; to use none, set whole_field."));
  } else if (field.count() >= 100 && box.Area() < 0.7 * field.region.box().Area()) {
    result.warnings.push_back(Text("The ", request.noun, "s reach over only ",
                                   Percent(box.Area() / field.region.box().Area()),
                                   " of the region given. Empty space that was never imaged looks "
                                   "like clustering, so check the region and its units."));
  }
  result.tables.push_back({"region", RegionTable(field.region)});
  result.estimates.push_back(
      MakeEstimate("area", "Area studied", Exactly(field.region.area()), "nm^2"));
  result.estimates.push_back(
      MakeEstimate("points", Text("Number of ", request.noun, "s in it"), Exactly(field.count())));
  return field;
}

Pattern PatternOf(const Quantities& table, const Recording& recording) {
  Pattern pattern{{recording.localizations.begin(), recording.localizations.end()}};
  if (!table.Find(Role::kFrame)) return pattern;
  for (const Localization& l : recording.localizations) pattern.frames.push_back(l.frame);
  return pattern;
}

PatternStudy StudyPattern(const Quantities& table, PatternOptions& options, Result& result,
                          Runner& runner) {
  const bool merged = options.rows == Rows::kAuto && FirstMergedRow(table);
  if (options.rows == Rows::kAuto && !merged && table.Find(Role::kFrame))
    return StudyMolecules(table, options, result, runner);
  RefuseBlinkingOptions(options);
  const Selection selection =
      SelectRows(table, options, RowUse::kPositions, result.warnings, runner);
  const bool of_molecules = merged || options.rows == Rows::kMolecules;
  Pattern all = PatternOf(table, selection.recording);
  if (!of_molecules) all.frames.clear();
  const auto& rows = selection.recording.localizations;
  if (table.Find(Role::kUncertainty) && !options.precision) {
    for (const Localization& l : rows)
      all.errors.push_back(options.precision_scale.value_or(1) * l.uncertainty);
  }
  PatternStudy study{ChooseField(table, all,
                                 {selection.region, options.whole_field, options.max_r,
                                  kFewestToFit, of_molecules ? "molecule" : "localization"},
                                 result),
                     std::nullopt, of_molecules};
  RefuseDominantSpot(table, study.field.pattern.points);
  study.noise_fraction =
      KnownNoise(table, options, selection, study.field.region.area(), study.field.count());
  study.precision = all.errors.empty() ? options.precision : RootMeanSquare(all.errors);
  for (const Localization& l : rows) study.ids.push_back(l.row + 1);
  if (!all.frames.empty())
    study.lags.shortest = static_cast<Frame>(selection.recording.MiddleHalf() / 8);
  if (merged) {
    result.warnings.emplace_back(
        "The rows are already merged, so each was taken for one molecule. Any blinking that the "
        "merging left behind can look like clustering. The table from before merging gives a safer "
        "answer.");
  }

  return study;
}

}  // namespace unblink
