// The shift between two channels that their own molecules show.
#pragma once

#include <optional>
#include <span>

#include <Eigen/Core>

#include "base/runner.h"
#include "colours/channel_map.h"
#include "colours/two_colours.h"
#include "numerics/statistics.h"

namespace unblink::colours {

struct OffsetSearch {
  // That independent colours would have so high a peak anywhere within the radius.
  double p_value = 1;
  Point peak;        // The shift from the first colour to its partner.
  double width = 0;  // Of the kernel that found it.
  bool is_narrowest = true;
  // Their score at that width, on a square grid with x along the first index, and the score that
  // chance seldom passes anywhere on it.
  Eigen::ArrayXd shifts;
  Eigen::ArrayXXd scores;
  double threshold = 0;
};

// Looks for a shift of up to `radius` at which far more molecules meet than at the shifts around
// it. The same search around each of the `null_shifts` tells what chance gives. `level` is that of
// the threshold.
OffsetSearch SearchOffset(const TwoColours& colours, double area, double radius,
                          std::span<const Point> null_shifts, double level, Runner& runner);

// From a map that is good to about the search's width. The partner is not yet registered.
MapFit RefineMap(const TwoColours& colours, const ChannelMap& start, const OffsetSearch& search,
                 Runner& runner);

// How much higher the partner lies, once x and y are registered to about `width`.
Interval AxialOffset(const TwoColours& colours, double width, Runner& runner);

}  // namespace unblink::colours
