#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "base/runner.h"
#include "data/recording.h"
#include "drift/drift.h"
#include "numerics/statistics.h"
#include "roi/read_region.h"
#include "screening/screening.h"
#include "table/columns/quantities.h"
#include "unblink/base/error.h"

namespace unblink {

// What lies both in a ROI, which is a path or GeoJSON text, and in a window.
struct RegionRequest {
  std::optional<std::string> roi;
  std::optional<Rectangle> window;

  // Empty if neither is given.
  std::optional<DrawnRegion> Read(const RegionScale& scale, Runner& runner) const;
};

// A judgement: a region drawn by hand is seldom so loose that the data cover less of it than this.
inline constexpr double kLeastShareOfSoundRegion = 0.5;

// A ROI that lies mostly beyond the data and yet misses some, as one drawn on a magnified image
// does.
struct MisplacedRoi {
  Rectangle roi;
  Rectangle field;
  double share_in_field = 0;  // Of its area.
};

struct SelectionSettings {
  RegionRequest analysed;
  RegionRequest background;
  std::optional<double> roi_pixel_size;
  std::optional<Frame> first_frame;
  std::optional<Frame> last_frame;
};

enum class RowUse : std::uint8_t {
  kBlinking,  // They must be unmerged.
  kLinking,   // They may be merged too.
  kPositions,
};

// The part of a table that is analysed, and what was set aside on the way.
struct Selection {
  Recording recording;
  std::optional<Region> region;  // As asked for, which may reach beyond the data.
  std::optional<MisplacedRoi> misplaced_roi;
  RegionReading roi_reading;
  RegionReading background_reading;
  // Measured in the background region, if one was given. Per nm^2.
  std::optional<Interval> background_density;
  bool has_uncertainty = false;  // If not, every row's is 1.
  LeftOut unusable;
  Screening screening;
  std::optional<Drift> drift;
};

// The region holds too few rows to fit their blinking, though the whole table may hold enough.
class SparseRegion : public DataError {
 public:
  using DataError::DataError;
};

// "12.57 um^2".
std::string AreaText(const Region& region);
// "x from 0 to 900 nm and y from 20 to 800 nm".
std::string Extent(const Rectangle& box);

// Selects and screens the rows, and looks for drift. For blinking and linking they must have
// frames, whose gaps are closed. Throws DataError if too little is left.
Selection SelectRows(const Quantities& table, const SelectionSettings& settings, RowUse use,
                     Runner& runner);

}  // namespace unblink
