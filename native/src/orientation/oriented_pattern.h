// Points in one to three dimensions, each with an orientation, and the window in which they lie.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "data/localizations.h"
#include "geometry/neighbor_search.h"
#include "geometry/set_covariance.h"
#include "geometry/slab.h"
#include "orientation/space.h"
#include "summary/density_smoother.h"

namespace unblink {

// Coordinates that the window lacks are 0.
struct OrientedPoint : Point {
  double z = 0;
  Orientation orientation;
  Frame frame = 0;
  double density = 1;  // That of the points around it in the plane, relative to their mean.
};

// An interval of x, a region, or a region times a slab.
class SpaceWindow {
 public:
  SpaceWindow(double low, double high);
  // `slab` is null in two dimensions.
  SpaceWindow(const Region& region, std::shared_ptr<const Slab> slab);

  // Simulations then follow the density of these points, as `smoother` estimates it.
  void FollowDensity(std::shared_ptr<const DensitySmoother> smoother,
                     std::span<const OrientedPoint> points);
  // Sets each point's density, from these points alone. It stays 1 if none is followed.
  void EstimateDensities(std::span<OrientedPoint> points) const;

  // Speeds up Overlap for shifts of up to `longest`.
  void Tabulate(double longest, Runner& runner);

  int dimensions() const { return dimensions_; }
  double Volume() const { return region_->area() * (slab_ ? slab_->thickness() : 1); }
  double Ball(double radius) const;

  // What it shares with a shifted copy of itself, which is the translation correction. An uneven
  // density along z is allowed for.
  double Overlap(double dx, double dy, double dz) const {
    constexpr double kLeastShare = 0.01;  // As in spatstat, which bounds a pair's weight so.
    return std::max(covariance_->At(dx, dy) * (slab_ ? slab_->thickness() * slab_->Overlap(dz) : 1),
                    kLeastShare * Volume());
  }
  double MeanOverlap(double distance) const;  // Over all directions.

  // Simulators fill the box around the window, and keep some of the points. They put
  // PointsInBox() there for each that is to be kept.
  const Eigen::Array3d& corner() const { return corner_; }
  const Eigen::Array3d& sides() const { return sides_; }
  double BoxVolume() const { return sides_.head(dimensions_).prod(); }
  double PointsInBox() const { return Peak() * BoxVolume() / Volume(); }
  double Peak() const { return axial_peak_ * PeakOf(density_.get()); }  // Over the mean density.
  bool Keeps(const OrientedPoint& point, Random& random) const;

 private:
  int dimensions_;
  std::shared_ptr<const Region> region_;  // For an interval, a strip of unit width.
  std::shared_ptr<SetCovariance> covariance_;
  std::shared_ptr<const Slab> slab_;
  Eigen::Array3d corner_;
  Eigen::Array3d sides_;
  double axial_peak_ = 1;
  std::shared_ptr<const DensitySmoother> smoother_;
  std::shared_ptr<const DensityMap> density_;
};

// Where oriented points can be, and which of their pairs count.
struct OrientedDomain {
  SpaceWindow window;
  OrientationSpace space;
  Frame shortest_lag = 0;  // Points that are closer in time may be one molecule.

  // The share of all pairs that is so far apart in time.
  double ShareOfPairs(std::span<const OrientedPoint> points) const;

  // Calls visit(index, other index, distance) once for each pair that counts, within `radius`.
  template <class Visit>
  void ForEachPair(std::span<const OrientedPoint> points, double radius, Runner& runner,
                   const Visit& visit) const {
    if (points.empty()) return;
    const NeighborSearch search(points, radius / 2);
    for (std::size_t place = 0; place < points.size(); ++place) {
      if (place % 64 == 0) runner.CheckCancel();
      search.ForEachPairFrom(place, radius,
                             [&](std::uint32_t a, std::uint32_t b, const Point&, double in_plane) {
                               const double dz = points[a].z - points[b].z;
                               const double squared = in_plane + dz * dz;
                               if (squared <= radius * radius &&
                                   std::abs(points[a].frame - points[b].frame) >= shortest_lag)
                                 visit(a, b, std::sqrt(squared));
                             });
    }
  }

  // One over the weight of a pair in K.
  double OverlapOf(const OrientedPoint& a, const OrientedPoint& b) const {
    return window.Overlap(a.x - b.x, a.y - b.y, a.z - b.z) * a.density * b.density;
  }
};

struct OrientedPair {
  std::uint32_t a = 0;
  std::uint32_t b = 0;
  double distance = 0;
};

struct PairSample {
  std::vector<OrientedPair> pairs;
  double share = 1;  // Of all such pairs.
};

// The pairs beyond `inner` and within `outer`. All are listed if there are under half of `most`.
// Otherwise they may be those of a random part of the points, and about `most` at the most.
PairSample SamplePairs(std::span<const OrientedPoint> points, const OrientedDomain& domain,
                       double inner, double outer, double most, Runner& runner);

}  // namespace unblink
