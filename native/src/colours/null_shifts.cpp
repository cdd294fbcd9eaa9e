#include "colours/null_shifts.h"

#include <cmath>
#include <numbers>

#include "base/random.h"

namespace unblink::colours {

std::vector<Point> DrawNullShifts(const std::vector<Point>& points, const Region& region,
                                  double shortest, double longest, int count, std::uint64_t seed) {
  // Judgements. With less overlap, the counts are more skewed than the data's.
  constexpr double kLeastOverlap = 0.3;
  constexpr std::size_t kProbes = 200;
  constexpr int kTriesForEach = 100;
  const std::size_t stride = 1 + points.size() / kProbes;
  const auto overlap = [&](const Point& shift) {
    double inside = 0;
    double tried = 0;
    for (std::size_t i = 0; i < points.size(); i += stride, ++tried)
      inside += region.Contains({points[i].x + shift.x, points[i].y + shift.y}) ? 1 : 0;
    return inside / tried;
  };
  Random random = RandomStream(seed, Stream::kColourShifts);
  std::vector<Point> shifts;
  for (int tries = 0; std::ssize(shifts) < count; ++tries) {
    if (tries == kTriesForEach * count) return {};
    const double length =
        std::sqrt(std::lerp(shortest * shortest, longest * longest, Uniform(random)));
    const double angle = 2 * std::numbers::pi * Uniform(random);
    const Point shift{length * std::cos(angle), length * std::sin(angle)};
    if (overlap(shift) >= kLeastOverlap) shifts.push_back(shift);
  }
  return shifts;
}

}  // namespace unblink::colours
