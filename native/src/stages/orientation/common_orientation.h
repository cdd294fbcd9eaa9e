#pragma once

#include <cstdint>
#include <optional>

#include "numerics/statistics.h"
#include "stages/orientation/oriented_study.h"

namespace unblink {

// Which way the molecules point over the whole region. Angles are in radians.
struct CommonOrientation {
  bool is_uneven =
      false;       // Beyond what chance gives, even to domains that align within themselves.
  Interval order;  // As in MeanOrientation.
  // Only if they are uneven, and their mean is well determined. The circle has no elevation.
  std::optional<Interval> azimuth;
  std::optional<Interval> elevation;
  std::optional<double>
      plane_tilt;  // If instead they lie near a plane: its tilt from that of x, y.
  // The density of the azimuths, relative to an even one, at the middles of equal steps.
  Eigen::ArrayXd azimuths;
  Eigen::ArrayXd densities;
};

CommonOrientation FindCommonOrientation(const OrientedStudy& study, std::uint64_t seed);

}  // namespace unblink
