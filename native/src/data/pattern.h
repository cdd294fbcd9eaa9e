#pragma once

#include <vector>

#include "data/localizations.h"

namespace unblink {

// Points within a region.
struct Pattern {
  std::vector<Point> points;
  std::vector<Frame> frames;    // Each of these has one for each point, or none.
  std::vector<double> errors;   // Along one axis.
  std::vector<double> weights;  // The mean density over that around the point. Their mean is 1.
  std::vector<double> depths;   // Their z.
  std::vector<double> depth_errors;
};

}  // namespace unblink
