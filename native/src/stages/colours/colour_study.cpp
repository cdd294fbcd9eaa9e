#include "stages/colours/colour_study.h"

#include <algorithm>
#include <utility>

#include "base/text.h"
#include "colours/null_shifts.h"

namespace unblink::colours {
namespace {

int UsualSimulations(const SharedField& field) {
  // The test holds its level with any number, and a whole cell has power to spare.
  constexpr double kMoleculesOfWholeCell = 30'000;
  return field.observed.count() > kMoleculesOfWholeCell ? 99 : 199;
}

// Judgements. The shortest shift parts all that the curves and the search look at. The longest
// leaves room for about a hundred searches that do not overlap.
std::vector<Point> NullShiftsOf(const SharedField& field, double searched, int count,
                                std::uint64_t seed) {
  const double scale = std::max(field.observed.longest, 2 * searched);
  std::vector<Point> shifts = DrawNullShifts(field.colours.first.points, field.observed.region,
                                             1.5 * scale, 5 * scale, count, seed);
  if (!shifts.empty()) return shifts;
  throw DataError(Text("the region is too small for the test, which shifts one colour by at least ",
                       Rounded(1.5 * scale),
                       " nm. Use a larger region, or lower max_r and largest_offset"));
}

std::optional<double> SmallestSize(const Both<OwnClusters>& own) {
  std::optional<double> smallest;
  for (const OwnClusters& colour : own) {
    if (colour.is_clustered)
      smallest = std::min(smallest.value_or(HUGE_VAL), colour.size.value_or(0));
  }
  return smallest;
}

Partners NoPartners(const TwoColours& colours) {
  return {std::vector<LikeliestPartner>(colours.first.points.size()),
          std::vector<LikeliestPartner>(colours.partner.points.size())};
}

}  // namespace

ColourFinding StudyColours(const Quantities& table, const Both<const PatternStudy*>& studies,
                           const Both<OwnClusters>& own, const RowFinding& rows,
                           const ColourSettings& settings, Runner& runner) {
  const auto share = [&](const ChannelMap& map) {
    return ShareField(table, studies, map, settings.requested, settings.region, runner);
  };
  ColourFinding finding{share(rows.map), {rows.map}};
  SharedField& field = finding.field;
  Registration& registration = finding.registration;
  if (rows.beads) registration.error = rows.beads->error;
  registration.searched = settings.is_offset_given
                              ? rows.largest_offset
                              : std::min(rows.largest_offset, field.observed.longest / 2);
  finding.simulations = settings.simulations.value_or(UsualSimulations(field));
  const std::vector<Point> shifts =
      NullShiftsOf(field, registration.searched, finding.simulations, settings.seed);

  // With a search there are two tests, and each gets half of the level.
  const double tests = registration.searched > 0 ? 2 : 1;
  const double level = kUsualLevel / tests;
  double p_of_search = 1;
  if (registration.searched > 0) {
    const OffsetSearch& search = registration.search.emplace(SearchOffset(
        field.colours, field.observed.region.area(), registration.searched, shifts, level, runner));
    p_of_search = search.p_value;
    registration.is_from_molecules = p_of_search <= level;
    if (registration.is_from_molecules) {
      registration.map.coefficients.col(0) += Eigen::Vector2d(search.peak.x, search.peak.y);
      const MapFit fit = RefineMap(AsMeasured(studies), registration.map, search, runner);
      registration.map = fit.map;
      registration.error = fit.error;
      field = share(registration.map);
      if (field.colours.has_depths()) {
        registration.map.shift_z =
            registration.shift_z.emplace(AxialOffset(field.colours, search.width, runner)).value;
        field = share(registration.map);
      }
    }
  }

  const ObservedPattern& observed = field.observed;
  ObservedRegion window(
      observed.region, observed.slab ? observed.longest_in_space : observed.longest,
      observed.pattern.points.size(), ObservedRegion::Effort::kOneEstimate, runner);
  if (observed.slab) window.SetDepthView(DepthView(*observed.slab));
  std::optional<CrossSummary> cross = SummarizeCross(
      field.colours, window, {shifts, settings.order, level, settings.strength_radius}, runner);
  if (!cross) {
    throw DataError(
        Text("the two colours hardly share any area: too few of their molecules lie "
             "within ",
             window.longest(),
             " nm of each other to tell what chance gives. Use a larger region, and "
             "check that both show the same field"));
  }
  finding.cross = *std::move(cross);
  // Once the search has chosen the shift, the envelope is only a picture.
  finding.p_value = std::min(
      1.0,
      tests * std::min(p_of_search, registration.is_from_molecules ? 1 : finding.cross.p_value));
  finding.go_together = registration.is_from_molecules || finding.cross.together_at;
  finding.keep_apart = finding.cross.apart_at && !registration.is_from_molecules;

  finding.pairs = FitPairs(
      field.colours, observed.region.area(),
      {observed.longest / 2, SmallestSize(own), finding.go_together, settings.seed}, runner);
  finding.partners = finding.pairs.distance
                         ? FindPartners(field.colours, finding.pairs.model, runner)
                         : NoPartners(field.colours);
  finding.clusters = JoinClusters(field, own, registration.map, runner);
  return finding;
}

}  // namespace unblink::colours
