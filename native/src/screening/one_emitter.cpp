#include "screening/one_emitter.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numerics/statistics.h"

namespace unblink {
namespace {

// How far a localization typically lies from the middle of those `stride` before and after it.
double MedianResidual(const std::vector<Localization>& rows,
                      const std::vector<std::uint32_t>& track, std::size_t stride) {
  std::vector<double> squares;
  for (std::size_t k = stride; k + stride < track.size(); ++k) {
    const Point& before = rows[track[k - stride]];
    const Point& after = rows[track[k + stride]];
    squares.push_back(
        SquaredDistance(rows[track[k]], {(before.x + after.x) / 2, (before.y + after.y) / 2}));
  }
  return std::sqrt(Quantile(std::move(squares), 0.5));
}

}  // namespace

bool IsOneEmitter(const Recording& recording, const std::vector<std::uint32_t>& track,
                  double shared) {
  constexpr std::size_t kLongStride = 25;
  const std::vector<Localization>& rows = recording.localizations;
  const double frames = rows[track.back()].frame - rows[track.front()].frame + 1.0;
  const double lit = std::min(static_cast<double>(track.size()) / frames, 0.999);
  if (track.size() <= 2 * kLongStride || lit < kDimmestBead) return false;
  // If molecules lit up independently, their number in a frame would be Poisson.
  const double shared_by_chance = 1 + std::log1p(-lit) * (1 - lit) / lit;
  return shared < shared_by_chance / 2 &&
         MedianResidual(rows, track, kLongStride) <=
             1.3 * MedianResidual(rows, track, 1) + recording.median_uncertainty / 2;
}

}  // namespace unblink
