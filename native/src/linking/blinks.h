#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/runner.h"
#include "data/recording.h"

namespace unblink {

using BlinkIndex = std::int32_t;
inline constexpr BlinkIndex kNoBlink = -1;

// Localizations in consecutive frames that are beyond doubt of one molecule, at their
// precision-weighted mean. Linking moves a blink as a whole, which saves most of its work.
struct Blink : Point {
  double weight = 0;  // The sum of 1 / uncertainty^2, as stated.
  float scatter = 0;  // The weighted sum of squared distances from the mean.
  Frame first = 0;
  Frame last = 0;
  std::uint32_t members_begin = 0;

  int size() const { return last - first + 1; }
};

// A square of a grid over the field of view. Its blinks are blinks[begin, end), in time order.
struct GridSquare {
  std::int64_t column = 0;
  std::int64_t row = 0;
  BlinkIndex begin = 0;
  BlinkIndex end = 0;
};

struct Blinks {
  std::vector<Blink> blinks;
  std::vector<GridSquare> grid_squares;
  std::vector<std::uint32_t> members;
  // Of each blink, or none if z is not used. They are measured from `mean_depth`.
  std::vector<Depth> depths;
  double mean_depth = 0;

  // Indices into the recording's localizations.
  std::span<const std::uint32_t> MembersOf(const Blink& blink) const {
    return std::span(members).subspan(blink.members_begin, blink.size());
  }
};

// Every localization goes into one blink. Where there is doubt, blinks are cut short.
Blinks FindBlinks(const Recording& recording, double precision_scale, Runner& runner);

}  // namespace unblink
