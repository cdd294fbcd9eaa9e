#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/runner.h"
#include "data/recording.h"
#include "roi/read_region.h"
#include "table/columns/quantities.h"
#include "unblink/analysis/common_options.h"

namespace unblink {

// The part of a table that the options ask for.
struct Selection {
  Recording recording;
  std::optional<Region> region;  // As asked for, which may reach beyond the data.

  // Measured in the background region, if one was given. Per nm^2.
  std::optional<Interval> background_density;

  // The share of `count` localizations in `area` that is background (Jensen, Williamson and Hahn,
  // 2022). Throws DataError if the background region is about as dense.
  std::optional<Interval> NoiseFraction(const Quantities& table, double area, double count) const;
};

enum class RowUse : std::uint8_t { kBlinking, kPositions };

// The rows are screened. For blinking, they must be unmerged and have frames. Throws DataError if
// too little is left. Adds to `warnings`.
Selection SelectRows(const Quantities& table, const CommonOptions& options, RowUse use,
                     std::vector<std::string>& warnings, Runner& runner);

// What lies both in the file `roi` and in `window`. Empty if neither is given.
std::optional<Region> RequestedRegion(const std::optional<std::string>& roi,
                                      const std::optional<Rectangle>& window,
                                      const RegionScale& scale, Runner& runner);

}  // namespace unblink
