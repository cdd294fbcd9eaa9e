#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "data/localizations.h"
#include "geometry/depth.h"
#include "unblink/geometry/rectangle.h"

namespace unblink {

// The least from which blinking is fitted. Both are judgements: about five molecules, and a few
// times the length of one blink.
inline constexpr std::size_t kFewestLocalizations = 50;
inline constexpr double kFewestFrames = 20;

// A run of frame numbers in which nothing was recorded.
struct FrameGap {
  Frame next = 0;    // The recording's frame that follows it.
  Frame length = 0;  // In the table's frames.
};

// The localizations to analyse, and the place and time in which they could have appeared.
struct Recording {
  std::vector<Localization> localizations;  // Sorted by frame, then by x.
  Rectangle window;                         // Holds the region, which may be a polygon.
  double area = 0;                          // Of the region.
  Frame first_frame = 0;
  Frame last_frame = 0;
  double median_uncertainty = 1;  // As stated.
  std::vector<FrameGap> gaps;     // Its frames are numbered without them. They are in order.
  // The table's rows were merged bursts, and each stands here for a run of localizations.
  bool is_unmerged = false;
  // For each row of the table, or none if z is not used. Their variances are the true ones.
  std::vector<Depth> depths;

  Depth DepthOf(const Localization& l) const { return depths.empty() ? Depth() : depths[l.row]; }

  double frames() const { return last_frame - first_frame + 1.0; }
  // The number that the table gives to one of its frames.
  Frame TableFrame(Frame frame) const {
    Frame skipped = 0;
    for (const FrameGap& gap : gaps) skipped += gap.next <= frame ? gap.length : 0;
    return frame + skipped;
  }
  bool IsMovie() const { return frames() >= kFewestFrames; }
  double count() const { return static_cast<double>(localizations.size()); }
  // The number of frames that hold the middle half of the localizations.
  double MiddleHalf() const {
    const std::size_t quarter = localizations.size() / 4;
    return localizations[3 * quarter].frame - localizations[quarter].frame;
  }
};

}  // namespace unblink
