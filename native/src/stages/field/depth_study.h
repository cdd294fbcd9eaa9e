// How the points of a region are spread along z.
#pragma once

#include <optional>
#include <utility>

#include "data/pattern.h"
#include "geometry/mid_surface.h"
#include "geometry/slab.h"

namespace unblink {

struct DepthRequest {
  bool is_3d = false;
  std::optional<std::pair<double, double>> range;  // Of the z to analyse, also in 2D.
  bool is_even = false;  // The density is to be taken as the same at all depths.

  bool Takes(double z) const { return !range || (z >= range->first && z <= range->second); }
};

// How far the points stray from a smooth surface through those around them.
struct LayerShape {
  double spread = 0;      // A robust standard deviation, in nm, with the errors taken out.
  bool is_sheet = false;  // So thin that z tells nothing of who is a neighbour.
  bool is_bent = false;   // The surface explains much of the variation of z.
  double scale = 0;       // The lateral distance over which that was judged.
};

// `longest` is the largest distance that is looked at.
LayerShape FindLayerShape(const Pattern& pattern, const Region& region, double longest,
                          Runner& runner);

// With the depths' own range, unless one is given, and their density unless that seems even.
Slab FindSlab(const std::vector<double>& depths, const DepthRequest& request);

}  // namespace unblink
