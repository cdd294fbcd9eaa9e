#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/runner.h"
#include "data/recording.h"
#include "geometry/region.h"
#include "screening/leave_out.h"

namespace unblink {

// Throws DataError if one spot holds so much of a pattern that clusters cannot be judged, and each
// of hundreds of simulations would have to repeat its pairs.
void RefuseDominantSpot(const Quantities& table, const std::vector<Point>& points);

// Sets aside what a real acquisition holds beside molecules, and reports each thing in `warnings`.
// The steps are taken in this order.
class Screening {
 public:
  Screening(const Quantities& table, std::vector<std::string>& warnings, Runner& runner);

  // Before the field and the frames are measured: duplicated rows, and wild positions and frames.
  void CleanTable(std::vector<Localization>& rows, const std::optional<Region>& region) const;

  // Over the whole field, so that none counts as background: beads, failed fits, double detections.
  void CleanField(Recording& recording);

  // Within the region analysed: warns of drift, and throws DataError past the limit on density.
  void CheckRegion(const Recording& recording) const;

 private:
  void Report(const LeftOut& left_out, std::string_view why) const;
  void LeaveOutBeads(Recording& recording);

  const Quantities& table_;
  std::vector<std::string>& warnings_;
  Runner& runner_;
  bool has_frames_;
  double bead_drift_ = 0;
};

}  // namespace unblink
