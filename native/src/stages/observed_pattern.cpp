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

}  // namespace

SummarySettings ObservedPattern::Settings(Eigen::Index steps,
                                          std::optional<double> bandwidth) const {
  constexpr Frame kMarkLag = 25;  // One second at a usual frame rate.
  const double spacing = 1 / std::sqrt(Intensity());
  // Random points have F = 0.95 at one spacing.
  return {.radii = {longest, steps},
          .nearest_radii = {std::min(longest, Rounded(spacing)), steps},
          .bandwidth = bandwidth.value_or(StoyanBandwidth(Intensity(), longest)),
          .mark_lag = kMarkLag};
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
  return {region, reach,         pattern.points.size(), ObservedRegion::Effort::kManyEstimates,
          runner, density.get(), MayHaveEdges()};
}

void ObservedPattern::RequireFramesFor(std::span<const SummaryFunction> functions) const {
  if (pattern.frames.empty() && std::ranges::count(functions, SummaryFunction::kMark) > 0)
    throw DataError("the mark correlation is of frame times, and these points have no frames");
}

ObservedPattern ObservePattern(const Quantities& table, const Pattern& all,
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
    if (!observed.region.Contains(all.points[i])) continue;
    observed.kept.push_back(i);
    observed.pattern.points.push_back(all.points[i]);
    if (!all.errors.empty()) observed.pattern.errors.push_back(all.errors[i]);
    if (!all.frames.empty()) observed.pattern.frames.push_back(all.frames[i]);
  }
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

}  // namespace unblink
