#include "stages/orientation/oriented_study.h"

#include <algorithm>
#include <bit>
#include <cstddef>
#include <numeric>
#include <tuple>
#include <utility>

namespace unblink {
namespace {

// A judgement: with fewer, not even perfect alignment shows.
constexpr std::size_t kFewestOriented = 20;

PlacedMolecules OnLine(std::vector<PlacedMolecule> molecules, const Selection& selection,
                       std::optional<double> max_r) {
  // As in the plane: in nm, several times the size of usual clusters, and for sparse points so many
  // mean spacings, which hold 12 neighbours.
  constexpr double kUsualDistance = 500;
  constexpr double kFewestSpacings = 6;
  std::vector<Point> places;
  for (PlacedMolecule& molecule : molecules) {
    molecule.point.x = molecule.place.x;
    places.push_back(molecule.place);
  }
  const Rectangle box = selection.region ? selection.region->box() : BoundingBox(places);
  const double length = box.x1 - box.x0;
  if (!(length > 0)) throw DataError("the region holds no two points that differ in x");
  if (max_r > length / 2) {
    throw DataError(Text("max_r is ", max_r.value_or(0), " nm, and edge corrections hold up to ",
                         Rounded(length / 2, 3), " nm, half the extent of x. Lower max_r"));
  }
  const double spacing = length / static_cast<double>(molecules.size() + 1);
  return {.window = SpaceWindow(box.x0, box.x1),
          .longest = max_r.value_or(
              Rounded(std::min(length / 4, std::max(kUsualDistance, kFewestSpacings * spacing)))),
          .molecules = std::move(molecules)};
}

auto Components(const Orientation& u) { return std::tuple(u.x(), u.y(), u.z()); }

std::optional<Orientation> MeanOfRows(const PlacedMolecule& molecule, const RowOrientations& read) {
  std::vector<Orientation> all;
  for (const std::uint32_t row : molecule.rows) {
    if (read.rows[row].allFinite()) all.push_back(read.rows[row]);
  }
  if (all.empty()) return std::nullopt;
  if (all.size() == 1) return read.space.Canonical(all.front());
  std::ranges::sort(all, {}, Components);  // So that the sum does not depend on the rows' order.
  OrientationMoments moments;
  for (const Orientation& u : all) moments.Add(u);
  return MeanOf(moments, read.space).orientation;
}

double MeanDepth(const PlacedMolecule& molecule, const Column::Numbers& z) {
  double sum = 0;
  double count = 0;
  for (const std::uint32_t row : molecule.rows) {
    if (!std::isfinite(z[row])) continue;
    sum += z[row];
    ++count;
  }
  return sum / count;
}

// A judgement: so many errors of one localization. Within that, linking may part a molecule, or
// give some of its localizations to a neighbour.
double RepeatReach(const std::vector<PlacedMolecule>& molecules, std::optional<double> precision) {
  constexpr double kErrors = 4;
  std::vector<double> errors;
  errors.reserve(molecules.size());
  for (const PlacedMolecule& molecule : molecules) errors.push_back(molecule.error);
  return kErrors * std::max(Quantile(std::move(errors), 0.5), precision.value_or(0));
}

// The molecule with the most localizations stays, so the choice does not depend on orientations.
std::vector<OrientedPoint> DistinctPoints(const OrientedStudy& study, Runner& runner) {
  // Judgements. Imprecise points reach farther: by so many errors of their distance, which a
  // Gaussian exceeds once in 3000, and at most so many times the usual reach.
  constexpr double kErrorsOfPair = 4;
  constexpr double kMostReaches = 3;
  constexpr double kAxialErrorRatio = 3;
  const std::vector<PlacedMolecule>& molecules = study.molecules;
  std::vector<std::size_t> order(molecules.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(),
                           [&](std::size_t i) { return molecules[i].rows.size(); });
  std::vector<Point> places;
  places.reserve(molecules.size());
  for (const PlacedMolecule& molecule : molecules) places.push_back(molecule.place);
  const NeighborSearch search(places, study.repeat_reach);
  std::vector<bool> is_piece(molecules.size());
  std::vector<OrientedPoint> distinct;
  for (const std::size_t i : order) {
    if (is_piece[i]) continue;
    runner.CheckCancel();
    const PlacedMolecule& own = molecules[i];
    distinct.push_back(own.point);
    search.ForEachWithin(
        own.place, kMostReaches * study.repeat_reach, [&](std::uint32_t j, double squared) {
          const PlacedMolecule& other = molecules[j];
          const double reach =
              std::max(study.repeat_reach, kErrorsOfPair * std::hypot(own.error, other.error));
          const double axial = (own.depth - other.depth) / kAxialErrorRatio;
          if (squared + (std::isnan(axial) ? 0 : axial * axial) > reach * reach) return;
          if (study.repeats == Repeats::kAnyTime ||
              std::abs(own.point.frame - other.point.frame) < study.domain.shortest_lag)
            is_piece[j] = true;
        });
  }
  return distinct;
}

void RequireEnough(const Quantities& table, const OrientedStudy& study) {
  if (study.distinct.size() < kFewestOriented) {
    table.Fail(Text(
        "too few molecules to test: points within about ", Rounded(study.repeat_reach),
        " nm of each other may be repeats of one, which leaves ", study.distinct.size(),
        ", and at least ", kFewestOriented,
        " are needed. Use a larger region, or if each row is one molecule, set rows to molecules"));
  }
  constexpr double kLeastAngle = 1e-5;
  const Orientation& first = study.distinct.front().orientation;
  if (std::ranges::all_of(study.distinct, [&](const OrientedPoint& point) {
        return study.domain.space.Cosine(first, point.orientation) > std::cos(kLeastAngle);
      })) {
    table.Fail(
        "all molecules have the very same orientation, so neighbours cannot align more than "
        "others. Check azimuth_column or vector_columns");
  }
}

}  // namespace

SiteRows RowsOfSites(const LinkedSites& linked, std::span<const double> owners) {
  SiteRows rows(linked.sites.size());
  for (std::uint32_t row = 0; row < owners.size(); ++row) {
    if (!(owners[row] >= 1)) continue;
    if (owners[row] > static_cast<double>(linked.molecules.size()))
      throw DataError("the saved linking is damaged. Analyse the original table");
    rows[linked.molecules[static_cast<std::size_t>(owners[row]) - 1].site].push_back(row);
  }
  return rows;
}

PlacedMolecules PlaceInRegion(const PatternStudy& study, const SiteRows& site_rows,
                              Runner& runner) {
  const ObservedPattern& observed = study.observed;
  const Pattern& pattern = observed.pattern;
  PlacedMolecules placed{SpaceWindow(observed.region, observed.slab),
                         observed.slab ? observed.longest_in_space : observed.longest,
                         study.lags.shortest};
  if (observed.density) placed.smoother = observed.Smoother(observed.density->scale(), runner);
  for (std::size_t i = 0; i < pattern.points.size(); ++i) {
    const double id = study.ids[observed.kept[i]];
    const auto index = static_cast<std::uint32_t>(id - 1);
    placed.molecules.push_back(
        {.point = {pattern.points[i], observed.slab ? pattern.depths[i] : 0, Orientation::Zero(),
                   pattern.frames.empty() ? 0 : pattern.frames[i]},
         .place = pattern.points[i],
         .id = id,
         .error = pattern.errors.empty() ? study.precision.value_or(0) : pattern.errors[i],
         .rows = site_rows.empty() ? std::vector{index} : site_rows[index]});
  }
  return placed;
}

PlacedMolecules PlaceSitesOnLine(const LinkedSites& linked, const SiteRows& site_rows,
                                 const Selection& selection, std::optional<double> max_r) {
  std::vector<PlacedMolecule> molecules;
  for (std::size_t i = 0; i < linked.sites.size(); ++i) {
    const DrawnMolecule& site = linked.sites[i];
    molecules.push_back({.point = {.orientation = Orientation::Zero(), .frame = site.first_frame},
                         .place = {site.x, site.y},
                         .id = static_cast<double>(i + 1),
                         .error = std::sqrt(site.variance),
                         .rows = site_rows[i]});
  }
  PlacedMolecules placed = OnLine(std::move(molecules), selection, max_r);
  placed.shortest_lag = linked.distinct_lag;
  return placed;
}

PlacedMolecules PlaceRowsOnLine(const Selection& selection, const RowSettings& rows,
                                std::optional<double> max_r) {
  const double scale = selection.has_uncertainty ? rows.precision_scale.value_or(1) : 0;
  std::vector<PlacedMolecule> molecules;
  molecules.reserve(selection.recording.localizations.size());
  for (const Localization& l : selection.recording.localizations) {
    molecules.push_back({.point = {.orientation = Orientation::Zero()},
                         .place = {l.x, l.y},
                         .id = l.row + 1.0,
                         .error = rows.precision.value_or(scale * l.uncertainty),
                         .rows = {l.row}});
  }
  return OnLine(std::move(molecules), selection, max_r);
}

OrientedStudy StudyOrientations(const Quantities& table, const RowOrientations& read,
                                PlacedMolecules placed, Runner& runner) {
  runner.BeginStage("Averaging the orientations");
  placed.window.Tabulate(placed.longest, runner);
  OrientedStudy study{.domain = {std::move(placed.window), read.space, placed.shortest_lag},
                      .longest = placed.longest,
                      .repeats = placed.repeats};
  const std::optional<ColumnChoice> z_column = table.Find(Role::kZ);
  study.has_depths = z_column && std::holds_alternative<Column::Numbers>(
                                     table.table().columns()[z_column->column].values);
  const Column::Numbers z = study.has_depths ? table.Values(Role::kZ) : Column::Numbers();
  for (PlacedMolecule& molecule : placed.molecules) {
    runner.CheckCancel();
    const std::optional<Orientation> mean = MeanOfRows(molecule, read);
    if (!mean) continue;
    molecule.point.orientation = *mean;
    if (study.has_depths) molecule.depth = MeanDepth(molecule, z);
    study.molecules.push_back(std::move(molecule));
  }
  if (study.molecules.size() < kFewestOriented) {
    table.Fail(Text("too few molecules have an orientation: ", study.molecules.size(),
                    ", and at least ", kFewestOriented, " are needed"));
  }
  // Points on one spot are ordered by a scrambled orientation, which then tells nothing of it.
  std::ranges::sort(study.molecules, {}, [](const PlacedMolecule& m) {
    const Orientation& u = m.point.orientation;
    return std::tuple(m.place.x, m.place.y, m.point.z, m.point.frame,
                      Scramble(std::bit_cast<std::uint64_t>(u.x() + 2 * u.y() + 4 * u.z())));
  });
  for (const PlacedMolecule& molecule : study.molecules) study.points.push_back(molecule.point);
  if (study.repeats != Repeats::kNever)
    study.repeat_reach = RepeatReach(study.molecules, placed.precision);
  study.distinct = study.repeat_reach > 0 ? DistinctPoints(study, runner) : study.points;
  if (placed.smoother) study.domain.window.FollowDensity(placed.smoother, study.points);
  study.domain.window.EstimateDensities(study.points);
  study.domain.window.EstimateDensities(study.distinct);
  std::ranges::sort(study.molecules, {}, &PlacedMolecule::id);
  RequireEnough(table, study);
  return study;
}

}  // namespace unblink
