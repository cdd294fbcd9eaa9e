// Where the partner's channel shows what the first channel shows elsewhere.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include <Eigen/Core>

#include "geometry/points.h"

namespace unblink::colours {

// An affine map, as the shift at each place of the partner's channel.
struct ChannelMap {
  // Its columns are the shift at `centre`, and its change over `scale` along x and along y.
  using Coefficients = Eigen::Matrix<double, 2, 3>;

  Point centre;
  double scale = 1;
  Coefficients coefficients = Coefficients::Zero();
  double shift_z = 0;

  // With no shift.
  static ChannelMap Over(const Rectangle& field);

  Eigen::Vector3d TermsAt(const Point& place) const {
    return {1, (place.x - centre.x) / scale, (place.y - centre.y) / scale};
  }
  Point ShiftAt(const Point& place) const;
  Point Registered(const Point& place) const;
  bool is_affine() const { return !coefficients.rightCols<2>().isZero(0); }
  // How far the shift in a corner of the field differs at most from that in its middle.
  double Distortion(const Rectangle& field) const;
};

struct MapFit {
  ChannelMap map;
  double error = 0;  // The standard error of the shift along one axis.
};

// Something in each channel, which may or may not be at the same place of the sample.
struct Match {
  Point place;  // In the partner's channel.
  Point shift;  // From the first channel's.
  std::uint32_t first = 0;
  std::uint32_t partner = 0;
  std::uint8_t block = 0;
  float variance_factor = 1;  // Of its own kernel, over that of a typical match.
};

// What a match adds to the density at a map: its weight, and half its squared standard distance.
struct Closeness {
  double weight = 0;
  double half_square = 0;

  Closeness(const Match& match, const ChannelMap& map, double width);
  double curvature() const { return weight * (1 - half_square); }
};

// The map at which the matches are densest, under a Gaussian of this width. Chance matches favour
// no map. It begins at `start`, and changes its slopes only if the matches clearly ask for that.
MapFit DensestMap(std::span<const Match> matches, const ChannelMap& start, double width);

struct BeadFit : MapFit {
  int beads = 0;
  std::optional<double> residual;  // Their root mean square distance, if the map leaves any.
};

// Empty if no bead of one channel can be told to be a bead of the other.
std::optional<BeadFit> MapOfBeads(std::span<const Point> first, std::span<const Point> partner,
                                  const Rectangle& field);

}  // namespace unblink::colours
