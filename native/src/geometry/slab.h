#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "base/random.h"

namespace unblink {

// The range of z in which points were observed, and how their density varies over it. A region
// times a slab is a window in three dimensions.
class Slab {
 public:
  // With an even density.
  Slab(double low, double high);
  // With the density of these depths, smoothed by a Gaussian of the standard deviation `scale`.
  Slab(double low, double high, std::span<const double> depths, double scale);

  double low() const { return low_; }
  double high() const { return high_; }
  double thickness() const { return high_ - low_; }
  bool is_even() const { return shares_below_.size() == 2; }
  // That of an even slab in which random points have as many close neighbours.
  double EffectiveThickness() const { return thickness() / Overlap(0); }

  double BorderDistance(double z) const { return std::min(z - low_, high_ - z); }
  // The probability density of a point's depth, per nm.
  double DensityAt(double z) const;
  double ShareBelow(double z) const;
  double Quantile(double share) const;
  double Draw(Random& random) const { return Quantile(Uniform(random)); }

  // How often two random points are `dz` apart, relative to an even slab with no faces. For an even
  // one it is 1 - |dz| / thickness, and its inverse is the translation correction.
  double Overlap(double dz) const {
    const auto last = static_cast<double>(overlaps_.size() - 1);
    const double place = std::min(std::abs(dz) / thickness(), 1.0) * last;
    const auto step = static_cast<std::size_t>(std::min(place, last - 1));
    return overlaps_[step] +
           (place - static_cast<double>(step)) * (overlaps_[step + 1] - overlaps_[step]);
  }

  // Of the pairs in a cluster that are `dz` apart, the share that the slab's faces do not part. A
  // density that fades out before the faces loses none.
  double ShareUncut(double dz) const {
    return std::max(1 - std::abs(dz) * density_at_faces_, kLeastShareUncut);
  }

 private:
  static constexpr double kLeastShareUncut = 0.25;  // A judgement, which bounds a pair's weight.

  double low_;
  double high_;
  std::vector<double> shares_below_;  // At equal steps from the lowest z to the highest.
  std::vector<double> overlaps_;      // At equal steps from 0 to the thickness.
  double density_at_faces_;
};

}  // namespace unblink
