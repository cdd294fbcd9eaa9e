#include "columnar/line_clusters.h"

#include <cmath>

namespace unblink::columnar {

Pattern DrawLineClusters(const PointModel& section, const Basis& basis, const Volume& volume,
                         Random& random, Runner& runner) {
  const auto& [first, second, axis] = basis;
  const Chord heights = volume.Span(axis);
  const Region view = basis.is_upright()
                          ? volume.region()
                          : Region(Rectangle{volume.Span(first).low, volume.Span(second).low,
                                             volume.Span(first).high, volume.Span(second).high});
  PointModel whole = section;
  whole.molecules_per_cluster *= volume.peak_density() * heights.length() / volume.Length(axis);
  Pattern pattern;
  for (const Point& point : PointSimulator(whole, view).Draw(random, runner)) {
    const Vector place = first * point.x + second * point.y +
                         axis * std::lerp(heights.low, heights.high, Uniform(random));
    if (volume.Contains(place) && volume.peak_density() * Uniform(random) < volume.DensityAt(place))
      Append(place, pattern);
  }
  return pattern;
}

}  // namespace unblink::columnar
