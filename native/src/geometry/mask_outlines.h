#pragma once

#include <functional>
#include <vector>

#include <Eigen/Core>

#include "geometry/region.h"

namespace unblink {

using Mask = Eigen::Array<bool, Eigen::Dynamic, Eigen::Dynamic>;  // By column and row of squares.

// Joins the middles of the squares' outer sides, which cuts corners and keeps rings apart.
// `place_of` gets a corner in squares from the mask's own corner.
std::vector<Ring> Outlines(const Mask& mask, const std::function<Point(const Point&)>& place_of);

}  // namespace unblink
