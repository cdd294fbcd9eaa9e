#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "base/runner.h"
#include "data/recording.h"
#include "geometry/region.h"
#include "screening/always_lit.h"
#include "screening/depths.h"
#include "table/columns/quantities.h"

namespace unblink {

// What screening set aside, beside the molecules of a real acquisition.
struct Screening {
  LeftOut duplicates;
  // With no frames and whole nm, equal positions may be chance. So many rows were kept for that.
  std::size_t coinciding_rows = 0;
  LeftOut far_positions;
  LeftOut far_frames;
  std::vector<LitSpot> beads;  // With the longest lit first.
  LeftOut failed_fits;
  LeftOut double_detections;
  double double_detection_radius = 0;  // In nm.
  DepthScreening depths;
};

// Before the field of view and the frames are measured: duplicates, and wild positions and frames.
// It also reads the depths.
Screening ScreenRows(const Quantities& table, Recording& recording,
                     const std::optional<Region>& region);

// Over the whole field of view, so that none counts as background: beads, failed fits and double
// detections. Adds them to `screening`. Throws DataError if little else is left.
void ScreenRecording(const Quantities& table, Recording& recording, Screening& screening,
                     Runner& runner);

// Sets the median uncertainty, and raises absurdly small ones, which would outweigh the rest of
// their molecules.
void LimitUncertainties(Recording& recording);

// Throws DataError past the limit on the rows in one place.
void RefuseOverfullPlaces(const Quantities& table, const Recording& recording);

// Throws DataError if one spot holds so much of a pattern that clusters cannot be judged, and each
// of hundreds of simulations would have to repeat its pairs.
void RefuseDominantSpot(const Quantities& table, const std::vector<Point>& points);

}  // namespace unblink
