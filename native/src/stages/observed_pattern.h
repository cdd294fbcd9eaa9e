#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "geometry/slab.h"
#include "stages/field/depth_study.h"
#include "stages/field/study_region.h"
#include "summary/summary_functions.h"
#include "table/columns/quantities.h"

namespace unblink {

// The points whose arrangement is studied, and where they could have been.
struct ObservedPattern : StudyRegion {
  Pattern pattern;
  double longest = 0;                         // The largest distance to look at.
  std::vector<std::size_t> kept;              // Where each point stood among those offered.
  std::shared_ptr<const DensityMap> density;  // Null if it is taken to be even.
  bool is_region_given = false;
  bool is_density_given = false;  // If not, the points decided that.
  // Null in 2D. Otherwise the pattern has depths, and they lie in this.
  std::shared_ptr<const Slab> slab;
  // If not null, the depths are measured from this surface, since their layer is tilted or bent.
  std::shared_ptr<const MidSurface> surface;
  double longest_in_space = 0;  // As `longest`, for balls, which must fit into the slab.
  // If 3D was asked for, and the points lie on a thin sheet: their spread about it. All is then 2D.
  std::optional<double> sheet_spread;
  bool has_unused_depths = false;  // In 2D, if the points have z.

  double LevelAt(const Point& place) const { return surface ? surface->At(place) : 0; }
  double MeasuredDepth(std::size_t i) const {
    return pattern.depths[i] + LevelAt(pattern.points[i]);
  }

  double count() const { return static_cast<double>(pattern.points.size()); }
  // Whether slivers of bare glass may lie in the region, and are to be allowed for.
  bool HasEdges() const {
    return (outline || (overhang && overhang->has_bare_part)) && (density || !is_density_given);
  }
  // Among a few dozen clusters, bare corners of the field do not show. So a fit allows for edges
  // unless the user has vouched for the density, or for a region that does not overhang.
  bool MayHaveEdges() const {
    return HasEdges() || ((!is_region_given || overhang) && !is_density_given);
  }
  double Intensity() const { return count() / region.area(); }
  // Throws OptionError for a `scale` at which the points cannot show their density.
  std::shared_ptr<const DensitySmoother> Smoother(double scale, Runner& runner) const;
  // Throws DataError if a function needs frames, and the points have none.
  void RequireFramesFor(std::span<const SummaryFunction> functions) const;
  // For estimates up to `reach`, which in 3D are of balls. This pattern must outlive it.
  ObservedRegion ForManyEstimates(double reach, Runner& runner) const;

  SummarySettings Settings(Eigen::Index steps, std::optional<double> bandwidth = {}) const;
};

// For points of this density per area.
SummarySettings PlanarSettings(double intensity, double longest, Eigen::Index steps);

struct RegionSettings {
  bool whole_field = false;
  std::optional<double> max_r;
  // 0 takes the density to be even, and the region as it is given. If empty, it is found.
  std::optional<double> density_scale = 0;
  DepthRequest depth;
};

struct PointsNeeded {
  std::size_t fewest = 0;
  std::string_view noun;  // What a point is, for the error if there are fewer.
};

// Keeps the points in the region that was asked for, or else in the cells' outline, and
// estimates their density there. A depth that is not known is NaN. In 3D, such points are left out.
ObservedPattern ObservePattern(const Quantities& table, const Pattern& all,
                               const std::optional<Region>& requested,
                               const RegionSettings& settings, const PointsNeeded& needed,
                               Runner& runner);

}  // namespace unblink
