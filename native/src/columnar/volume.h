// Directions in space, and the window in which columns are studied.
#pragma once

#include <cstddef>
#include <vector>

#include "data/pattern.h"
#include "geometry/density_map.h"
#include "geometry/region_cover.h"
#include "geometry/slab.h"

namespace unblink::columnar {

struct Vector {
  double x = 0;
  double y = 0;
  double z = 0;

  Vector operator+(const Vector& other) const { return {x + other.x, y + other.y, z + other.z}; }
  Vector operator-(const Vector& other) const { return {x - other.x, y - other.y, z - other.z}; }
  Vector operator*(double factor) const { return {x * factor, y * factor, z * factor}; }
  double Dot(const Vector& other) const { return x * other.x + y * other.y + z * other.z; }
};

inline Vector PlaceOf(const Pattern& pattern, std::size_t i) {
  return {pattern.points[i].x, pattern.points[i].y, pattern.depths[i]};
}
inline void Append(const Vector& place, Pattern& pattern) {
  pattern.points.push_back({place.x, place.y});
  pattern.depths.push_back(place.z);
}

// The coordinates of a place: two across an axis, and one along it.
struct Basis {
  Vector first{1, 0, 0};
  Vector second{0, 1, 0};
  Vector axis{0, 0, 1};

  // Orthonormal, with `first` level. `direction` must have some length.
  static Basis Along(const Vector& direction);

  bool is_upright() const { return axis.x == 0 && axis.y == 0; }
  Point Across(const Vector& place) const { return {place.Dot(first), place.Dot(second)}; }
  std::vector<Point> Across(const Pattern& pattern) const;
  std::vector<double> Heights(const Pattern& pattern) const;
};

// A stretch of a line, as distances from one of its points.
struct Chord {
  double low = 0;
  double high = 0;

  double length() const { return high - low; }
};

// A region times a slab, with the density that random points have in it.
class Volume {
 public:
  // All must outlive this. `density` is null if that is even over the region.
  Volume(const Region& region, const Slab& slab, const DensityMap* density = nullptr);

  const Region& region() const { return region_; }
  const Slab& slab() const { return slab_; }
  const DensityMap* density() const { return density_; }
  double size() const { return region_.area() * slab_.thickness(); }

  bool Contains(const Vector& place) const;
  // Both are relative to the mean.
  double DensityAt(const Vector& place) const;
  double peak_density() const { return peak_density_; }

  // How far the points usually extend along a unit direction.
  double Room(const Vector& direction) const;
  // Of the longest line along a unit direction in the box around the volume.
  double Length(const Vector& direction) const;
  // The box around the volume, along a unit direction from the origin.
  Chord Span(const Vector& direction) const;
  // The unbroken part of a line that lies in the volume, around one of the volume's points.
  Chord ChordThrough(const Vector& place, const Vector& direction) const;

  Pattern DrawRandom(std::size_t count, Random& random) const;

 private:
  const Region& region_;
  const Slab& slab_;
  const DensityMap* density_;
  RegionCover cover_;
  double peak_density_ = 0;
};

}  // namespace unblink::columnar
