// The space-sphere K function and its margins (Møller, Christensen, Cuevas-Pacheco and
// Christoffersen, 2019).
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "orientation/distributions.h"
#include "orientation/oriented_pattern.h"

namespace unblink {

// Equal steps of the distance r and of the angle s. A function on it has a row for each distance,
// and its values are at the steps' far ends.
class SpaceSphereGrid {
 public:
  static constexpr int kDistances = 20;
  static constexpr int kAngles = 12;

  SpaceSphereGrid(double longest, double widest);

  double longest() const { return longest_; }
  double widest() const { return widest_; }
  Eigen::ArrayXd Distances() const;
  Eigen::ArrayXd Angles() const;

  // The distance must be within the longest.
  int RowOf(double distance) const {
    return std::clamp(kDistances - 1 - static_cast<int>((longest_ - distance) * rows_per_nm_), 0,
                      kDistances - 1);
  }
  bool Holds(double cosine) const { return cosine >= cosines_.back(); }
  // The grid must hold the angle.
  int ColumnOf(double cosine) const {
    int column = first_columns_[static_cast<int>(std::max(1 - cosine, 0.0) * slots_per_cosine_)];
    while (cosine < cosines_[column]) ++column;
    return column;
  }

 private:
  static constexpr int kSlots = 1024;

  double longest_;
  double widest_;
  double rows_per_nm_;
  std::array<double, kAngles> cosines_{};
  // The least column for each of equal steps of the cosine, since an arc cosine is slow.
  double slots_per_cosine_ = 0;
  std::array<std::uint8_t, kSlots + 1> first_columns_{};
};

// Each entry becomes the sum of those at no greater distance and angle.
Eigen::ArrayXXd Accumulated(Eigen::ArrayXXd sums);

// K(r, s) is this times the sum of 1 / OverlapOf over unordered pairs, for uniform orientations.
double ScaleOfK(std::span<const OrientedPoint> points, const OrientedDomain& domain);

struct SpaceSphereEstimate {
  Eigen::ArrayXXd k;
  Eigen::ArrayXd k1;      // Of the places.
  Eigen::ArrayXd k2;      // Of the orientations.
  Eigen::ArrayXXd pairs;  // How many unordered ones lie within each step of both.

  // It is 0 if places and orientations are independent.
  Eigen::ArrayXXd D() const { return k - (k1.matrix() * k2.matrix().transpose()).array(); }
};

// The intensity is n / |W|, times each point's relative density, times the density of `law`.
SpaceSphereEstimate EstimateSpaceSphereK(std::span<const OrientedPoint> points,
                                         const OrientedDomain& domain, const OrientationLaw& law,
                                         const SpaceSphereGrid& grid, Runner& runner);

}  // namespace unblink
