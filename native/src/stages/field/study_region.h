#pragma once

#include <optional>
#include <span>

#include "base/runner.h"
#include "geometry/region.h"

namespace unblink {

// Where the points whose arrangement is studied could have been.
struct StudyRegion {
  // The region was found from the points, and is only a part of the field of view.
  struct Outline {
    double area_share = 0;
    double point_share = 0;
  };
  // The region that was asked for reaches where there are no points, or hardly any.
  struct Overhang {
    double covered_share = 0;   // Of its area.
    bool is_cut = false;        // If not, the region is still all that was asked for.
    bool has_bare_part = true;  // What is left of it does too.
  };

  Region region;
  std::optional<Outline> outline;
  std::optional<Overhang> overhang;
};

// The outline of the cells, or else the box around the points. `whole_field` takes that box anyway.
StudyRegion FindRegion(std::span<const Point> points, bool whole_field, Runner& runner);

// The region that was asked for, cut to the box around `points` if `may_cut` and it overhangs that.
// Some of the points must lie in it.
StudyRegion CheckRegion(const Region& requested, std::span<const Point> points, bool may_cut,
                        Runner& runner);

// Whether the points lie so near one straight line that they span no area.
bool LieOnOneLine(std::span<const Point> points);

}  // namespace unblink
