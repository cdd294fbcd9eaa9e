#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "summary/summary_functions.h"
#include "table/columns/quantities.h"

namespace unblink {

// The points whose arrangement is studied, and where they could have been.
struct ObservedPattern {
  // The region was found from the points, and is only a part of the field of view.
  struct Outline {
    double area_share = 0;
    double point_share = 0;
  };

  Region region;
  Pattern pattern;
  double longest = 0;             // The largest distance to look at.
  std::vector<std::size_t> kept;  // Where each point stood among those offered.
  std::optional<Outline> outline;
  std::optional<double> reach;  // If they leave much of a given region empty, the share they span.

  double count() const { return static_cast<double>(pattern.points.size()); }
  double Intensity() const { return count() / region.area(); }
  // Throws OptionError for a `scale` at which the points cannot show their density.
  std::shared_ptr<const DensitySmoother> Smoother(double scale, Runner& runner) const;
  // Throws DataError if a function needs frames, and the points have none.
  void RequireFramesFor(std::span<const SummaryFunction> functions) const;
  SummarySettings Settings(Eigen::Index steps, std::optional<double> bandwidth = {}) const;
};

struct RegionSettings {
  bool whole_field = false;
  std::optional<double> max_r;
};

struct PointsNeeded {
  std::size_t fewest = 0;
  std::string_view noun;  // What a point is, for the error if there are fewer.
};

// Keeps the points in the region that was asked for, or else in the cells' outline.
ObservedPattern ObservePattern(const Quantities& table, const Pattern& all,
                               const std::optional<Region>& requested,
                               const RegionSettings& settings, const PointsNeeded& needed);

}  // namespace unblink
