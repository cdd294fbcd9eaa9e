#include "stages/observed_pattern.h"

#include <algorithm>
#include <cmath>

#include "base/text.h"
#include "stages/selection.h"
#include "summary/cell_edge.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

// Area over perimeter is a quarter of a square's side, and half the width of a long strip.
double LongestDistance(const ObservedPattern& observed, std::optional<double> max_r) {
  // Judgements: in nm, several times the size of usual protein clusters, and for sparse points so
  // many mean spacings, which hold about 12 neighbours.
  constexpr double kUsualDistance = 500;
  constexpr double kFewestSpacings = 2;
  const Region& region = observed.region;
  const double shorter_side =
      std::min(region.box().x1 - region.box().x0, region.box().y1 - region.box().y0);
  const double limit = std::min(2 * region.area() / region.perimeter(), shorter_side / 2);
  if (!max_r)
    return Rounded(std::min(
        limit / 2, std::max(kUsualDistance, kFewestSpacings / std::sqrt(observed.Intensity()))));
  if (*max_r <= limit * (1 + 1e-9)) return *max_r;
  throw DataError(Text(
      "max_r is ", *max_r, " nm, which is too large for this region: edge corrections hold up to ",
      Rounded(limit, 3), " nm, about half its width. Lower max_r or use a larger region"));
}

// Slow changes of density are told from clusters by their size, which is over the longest distance
// and over that of a usual cluster.
std::optional<double> ScaleOfDensity(const ObservedPattern& observed, Runner& runner) {
  // A judgement, in mean spacings: a kernel of that standard deviation holds about 50 points.
  constexpr double kFinestScale = 2;
  const std::optional<double> scale =
      LocalCounts(observed.region, observed.pattern.points,
                  std::max(observed.longest, kReachForEdges), runner)
          .ScaleOfDensity(kFinestScale / std::sqrt(observed.Intensity()), runner);
  return scale ? std::optional(Rounded(*scale)) : std::nullopt;
}

Pattern Subset(const Pattern& all, const std::vector<std::size_t>& indices) {
  const auto part = [&]<class Values>(const Values& values) {
    Values kept;
    if (values.empty()) return kept;
    kept.reserve(indices.size());
    for (const std::size_t i : indices) kept.push_back(values[i]);
    return kept;
  };
  return {part(all.points), part(all.frames),      part(all.errors), {},
          part(all.depths), part(all.depth_errors)};
}

ObservedPattern ObserveInPlane(const Quantities& table, const Pattern& all,
                               const std::optional<Region>& requested,
                               const RegionSettings& settings, const PointsNeeded& needed,
                               Runner& runner) {
  const auto require_enough = [&](std::size_t count) {
    if (count >= needed.fewest) return;
    table.Fail(Text("the region holds too few points: ", Counted(count, needed.noun),
                    ", and at least ", needed.fewest, " are needed. ",
                    requested ? Text("Its area is ", AreaText(*requested), ". ") : "",
                    "Use a larger region",
                    requested ? ", and check its units or roi_pixel_size" : ""));
  };
  require_enough(all.points.size());
  if (requested) {
    require_enough(
        std::ranges::count_if(all.points, [&](const Point& p) { return requested->Contains(p); }));
  } else if (LieOnOneLine(all.points)) {
    table.Fail(Text("the ", needed.noun,
                    "s lie along one straight line, so they cover no area in which to measure "
                    "clustering. Check the columns of x and y"));
  }
  ObservedPattern observed{
      requested ? CheckRegion(*requested, all.points, settings.density_scale != 0, runner)
                : FindRegion(all.points, settings.whole_field, runner)};
  for (std::size_t i = 0; i < all.points.size(); ++i) {
    if (observed.region.Contains(all.points[i])) observed.kept.push_back(i);
  }
  observed.pattern = Subset(all, observed.kept);
  require_enough(observed.pattern.points.size());
  observed.longest = LongestDistance(observed, settings.max_r);

  observed.is_region_given = requested.has_value();
  observed.is_density_given = settings.density_scale.has_value();
  const std::optional<double> scale =
      settings.density_scale ? settings.density_scale : ScaleOfDensity(observed, runner);
  if (scale && *scale > 0) {
    observed.density = std::make_shared<DensityMap>(
        observed.Smoother(*scale, runner)->Map(observed.pattern.points));
  }
  return observed;
}

std::vector<std::size_t> WithinRange(const Quantities& table, const Pattern& all,
                                     const DepthRequest& request, const PointsNeeded& needed) {
  std::vector<std::size_t> taken;
  double lowest = kLargestLength;
  double highest = -kLargestLength;
  for (std::size_t i = 0; i < all.depths.size(); ++i) {
    if (std::isnan(all.depths[i])) continue;
    lowest = std::min(lowest, all.depths[i]);
    highest = std::max(highest, all.depths[i]);
    if (request.Takes(all.depths[i])) taken.push_back(i);
  }
  if (lowest > highest) {
    table.Fail(Text(request.is_3d ? "3D" : "z_range",
                    " needs a z that varies, and these points have none. Check z_column, or ",
                    request.is_3d ? "set dimensions to 2" : "leave z_range out"));
  }
  if (request.range && taken.size() < needed.fewest) {
    table.Fail(Text("z_range holds too few points: ", Counted(taken.size(), needed.noun),
                    ". Their z runs from ", std::floor(lowest), " to ", std::ceil(highest), " nm"));
  }
  return taken;
}

void RequireThickEnough(double thickness, std::optional<double> max_r) {
  if (!max_r || *max_r <= thickness / 2 * (1 + 1e-9)) return;
  throw DataError(Text("the slab is too thin for these distances: z spans ", Rounded(thickness, 3),
                       " nm, so edge corrections in 3D hold up to half of that, and max_r is ",
                       *max_r, " nm. Lower max_r, or set dimensions to 2"));
}

void AddSlab(const LayerShape& shape, const RegionSettings& settings, ObservedPattern& observed,
             Runner& runner) {
  // A judgement, of the thickness. Farther out, few balls fit into the slab.
  constexpr double kUsualShare = 1.0 / 3;
  Pattern& pattern = observed.pattern;
  DepthRequest request = settings.depth;
  if (shape.is_bent && !request.is_even) {
    observed.surface = std::make_shared<MidSurface>(observed.region, pattern.points, pattern.depths,
                                                    shape.scale, runner);
    for (std::size_t i = 0; i < pattern.points.size(); ++i)
      pattern.depths[i] -= observed.LevelAt(pattern.points[i]);
    request.range.reset();
  }
  observed.slab = std::make_shared<Slab>(FindSlab(pattern.depths, request));
  const double thickness = observed.slab->thickness();
  RequireThickEnough(thickness, settings.max_r);
  observed.longest_in_space =
      settings.max_r.value_or(std::min(observed.longest, Rounded(kUsualShare * thickness)));
}

}  // namespace

SummarySettings PlanarSettings(double intensity, double longest, Eigen::Index steps) {
  constexpr Frame kMarkLag = 25;  // One second at a usual frame rate.
  // Random points have F = 0.95 at one spacing.
  return {.radii = {longest, steps},
          .nearest_radii = {std::min(longest, Rounded(1 / std::sqrt(intensity))), steps},
          .bandwidth = StoyanBandwidth(intensity, longest),
          .mark_lag = kMarkLag};
}

SummarySettings ObservedPattern::Settings(Eigen::Index steps,
                                          std::optional<double> bandwidth) const {
  // In space, the same rules serve with the mean spacing there.
  SummarySettings settings =
      slab ? PlanarSettings(std::pow(Intensity() / slab->EffectiveThickness(), 2.0 / 3),
                            longest_in_space, steps)
           : PlanarSettings(Intensity(), longest, steps);
  settings.bandwidth = bandwidth.value_or(settings.bandwidth);
  return settings;
}

std::shared_ptr<const DensitySmoother> ObservedPattern::Smoother(double scale,
                                                                 Runner& runner) const {
  const double spacing = Rounded(1 / std::sqrt(Intensity()));
  if (scale < spacing) {
    throw OptionError(Text("density_scale is ", scale,
                           " nm, which is too fine for these points. It must be at least ", spacing,
                           " nm, their mean spacing"));
  }
  return std::make_shared<DensitySmoother>(region, scale, runner);
}

ObservedRegion ObservedPattern::ForManyEstimates(double reach, Runner& runner) const {
  ObservedRegion observed(region, reach, pattern.points.size(),
                          ObservedRegion::Effort::kManyEstimates, runner, density.get(),
                          MayHaveEdges());
  if (slab) observed.SetDepthView(DepthView(*slab));
  return observed;
}

void ObservedPattern::RequireFramesFor(std::span<const SummaryFunction> functions) const {
  if (pattern.frames.empty() && std::ranges::count(functions, SummaryFunction::kMark) > 0)
    throw DataError("the mark correlation is of frame times, and these points have no frames");
}

ObservedPattern ObservePattern(const Quantities& table, const Pattern& all,
                               const std::optional<Region>& requested,
                               const RegionSettings& settings, const PointsNeeded& needed,
                               Runner& runner) {
  const DepthRequest& request = settings.depth;
  const auto of_known_depths = [&] {
    const std::vector<std::size_t> taken = WithinRange(table, all, request, needed);
    ObservedPattern part =
        ObserveInPlane(table, Subset(all, taken), requested, settings, needed, runner);
    for (std::size_t& index : part.kept) index = taken[index];
    return part;
  };
  std::optional<double> sheet_spread;
  if (request.is_3d) {
    ObservedPattern observed = of_known_depths();
    if (request.range)
      RequireThickEnough(request.range->second - request.range->first, settings.max_r);
    const LayerShape shape =
        FindLayerShape(observed.pattern, observed.region, observed.longest, runner);
    if (!shape.is_sheet) {
      AddSlab(shape, settings, observed, runner);
      return observed;
    }
    sheet_spread = shape.spread;
  }
  ObservedPattern observed = request.range
                                 ? of_known_depths()
                                 : ObserveInPlane(table, all, requested, settings, needed, runner);
  observed.sheet_spread = sheet_spread;
  observed.has_unused_depths =
      std::ranges::any_of(observed.pattern.depths, [](double z) { return !std::isnan(z); });
  observed.pattern.depths.clear();
  observed.pattern.depth_errors.clear();
  return observed;
}

}  // namespace unblink
