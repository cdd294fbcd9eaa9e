#include "screening/one_emitter.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numerics/statistics.h"

namespace unblink {
namespace {

// The numbers in this file are judgements.

// In localizations: longer than a blink, so that in a cluster it reaches another molecule.
constexpr std::size_t kLongStride = 25;
// One emitter has the same residual at the long stride as at a stride of 1. It is allowed this
// factor more, plus this many median uncertainties, for noise and uneven drift.
constexpr double kResidualFactor = 1.3;
constexpr double kResidualMargin = 0.5;
// One emitter shares its frames less than half as often as independent molecules would.
constexpr double kLargestShareOfChance = 0.5;
// Keeps the logarithm finite for a spot that is lit in every frame.
constexpr double kLargestLitShare = 0.999;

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

bool SeldomOverlaps(double lit, double shared) {
  lit = std::min(lit, kLargestLitShare);
  // If molecules lit up independently, their number in a frame would be Poisson.
  const double shared_by_chance = 1 + std::log1p(-lit) * (1 - lit) / lit;
  return shared < shared_by_chance * kLargestShareOfChance;
}

bool IsOneEmitter(const Recording& recording, const std::vector<std::uint32_t>& track,
                  double shared) {
  const std::vector<Localization>& rows = recording.localizations;
  const double frames = rows[track.back()].frame - rows[track.front()].frame + 1.0;
  const double lit = static_cast<double>(track.size()) / frames;
  if (track.size() <= 2 * kLongStride || lit < kDimmestBead) return false;
  return SeldomOverlaps(lit, shared) && MedianResidual(rows, track, kLongStride) <=
                                            kResidualFactor * MedianResidual(rows, track, 1) +
                                                recording.median_uncertainty * kResidualMargin;
}

}  // namespace unblink
