#include "columnar/volume.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace unblink::columnar {
namespace {

constexpr double kFar = std::numeric_limits<double>::infinity();

// Shortens the chord to where one coordinate lies from `low` to `high`.
void Confine(double from, double step, double low, double high, Chord& chord) {
  if (step == 0) return;
  chord.low = std::max(chord.low, ((step > 0 ? low : high) - from) / step);
  chord.high = std::min(chord.high, ((step > 0 ? high : low) - from) / step);
}

}  // namespace

Basis Basis::Along(const Vector& direction) {
  const double length = std::hypot(direction.x, direction.y, direction.z);
  const Vector axis{direction.x / length, direction.y / length, direction.z / length};
  const double level = std::hypot(axis.x, axis.y);
  if (level == 0) return {};
  const Vector first{-axis.y / level, axis.x / level, 0};
  return {first, {-axis.z * first.y, axis.z * first.x, level}, axis};
}

std::vector<Point> Basis::Across(const Pattern& pattern) const {
  std::vector<Point> across(pattern.points.size());
  for (std::size_t i = 0; i < across.size(); ++i) across[i] = Across(PlaceOf(pattern, i));
  return across;
}

std::vector<double> Basis::Heights(const Pattern& pattern) const {
  std::vector<double> heights(pattern.points.size());
  for (std::size_t i = 0; i < heights.size(); ++i) heights[i] = PlaceOf(pattern, i).Dot(axis);
  return heights;
}

Volume::Volume(const Region& region, const Slab& slab, const DensityMap* density)
    : region_(region), slab_(slab), density_(density), cover_(region, 0) {
  constexpr int kSteps = 1024;  // Finer than any slab's profile.
  for (int step = 0; step < kSteps; ++step) {
    const double z = std::lerp(slab.low(), slab.high(), (step + 0.5) / kSteps);
    peak_density_ = std::max(peak_density_, slab.DensityAt(z) * slab.thickness() * PeakOf(density));
  }
}

bool Volume::Contains(const Vector& place) const {
  return slab_.BorderDistance(place.z) >= 0 && region_.Contains({place.x, place.y});
}

double Volume::DensityAt(const Vector& place) const {
  return unblink::DensityAt(density_, {place.x, place.y}) * slab_.thickness() *
         slab_.DensityAt(std::clamp(place.z, slab_.low(), slab_.high()));
}

double Volume::Room(const Vector& direction) const {
  const Rectangle& box = region_.box();
  // Four times the area over the perimeter is the width of a square or a disc.
  const double widest = region_.is_rectangle() ? kFar : 4 * region_.area() / region_.perimeter();
  Chord chord{-kFar, kFar};
  Confine(0, std::abs(direction.x), 0, std::min(box.x1 - box.x0, widest), chord);
  Confine(0, std::abs(direction.y), 0, std::min(box.y1 - box.y0, widest), chord);
  Confine(0, std::abs(direction.z), 0, std::min(slab_.thickness(), slab_.EffectiveThickness()),
          chord);
  return chord.high;
}

double Volume::Length(const Vector& direction) const {
  const Rectangle& box = region_.box();
  return 1 / std::max({std::abs(direction.x) / (box.x1 - box.x0),
                       std::abs(direction.y) / (box.y1 - box.y0),
                       std::abs(direction.z) / slab_.thickness()});
}

Chord Volume::Span(const Vector& direction) const {
  const Rectangle& box = region_.box();
  Chord span;
  const auto add = [&](double step, double low, double high) {
    span.low += std::min(step * low, step * high);
    span.high += std::max(step * low, step * high);
  };
  add(direction.x, box.x0, box.x1);
  add(direction.y, box.y0, box.y1);
  add(direction.z, slab_.low(), slab_.high());
  return span;
}

Chord Volume::ChordThrough(const Vector& place, const Vector& direction) const {
  const Rectangle& box = region_.box();
  Chord chord{-kFar, kFar};
  Confine(place.x, direction.x, box.x0, box.x1, chord);
  Confine(place.y, direction.y, box.y0, box.y1, chord);
  Confine(place.z, direction.z, slab_.low(), slab_.high(), chord);
  if (region_.is_rectangle() || (direction.x == 0 && direction.y == 0)) return chord;
  const auto side = [&](const Point& corner) {
    return (corner.y - place.y) * direction.x - (corner.x - place.x) * direction.y;
  };
  for (const auto& [from, to] : region_.edges()) {
    if ((side(from) > 0) == (side(to) > 0)) continue;
    const double share = side(from) / (side(from) - side(to));
    const double crossing = ((std::lerp(from.x, to.x, share) - place.x) * direction.x +
                             (std::lerp(from.y, to.y, share) - place.y) * direction.y) /
                            (direction.x * direction.x + direction.y * direction.y);
    // The region lies on an edge's left, so the line leaves it where the edge runs to its left.
    const bool leaves = side(to) > 0;
    if (leaves && crossing >= 0) chord.high = std::min(chord.high, crossing);
    if (!leaves && crossing <= 0) chord.low = std::max(chord.low, crossing);
  }
  return chord;
}

Pattern Volume::DrawRandom(std::size_t count, Random& random) const {
  Pattern pattern;
  while (pattern.points.size() < count) {
    const Point point = cover_.DrawInside(region_, random);
    if (!IsKept(density_, point, random)) continue;
    Append({point.x, point.y, slab_.Draw(random)}, pattern);
  }
  return pattern;
}

}  // namespace unblink::columnar
