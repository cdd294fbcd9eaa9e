#pragma once

#include "geometry/region.h"

namespace unblink {

// The outline that ImageJ's Fit Spline draws through these knots, which are in pixels.
Ring SplineThrough(const Ring& knots);

}  // namespace unblink
