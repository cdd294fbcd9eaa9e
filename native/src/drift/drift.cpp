#include "drift/drift.h"

#include <utility>
#include <vector>

#include "drift/structure_drift.h"
#include "numerics/statistics.h"

namespace unblink {
namespace {

// Relative to the longest lit bead. A judgement: a bead lit more briefly shows only part of the
// drift.
constexpr double kLeastRelativeLitShare = 0.5;

// The median movement of the long-lit beads, which passes over a bead that came loose.
double TypicalMovement(std::span<const LitSpot> beads) {
  std::vector<double> movements;
  for (const LitSpot& bead : beads) {
    if (bead.lit_share >= beads.front().lit_share * kLeastRelativeLitShare)
      movements.push_back(bead.movement);
  }
  return movements.empty() ? 0 : Quantile(std::move(movements), 0.5);
}

}  // namespace

std::optional<Drift> FindDrift(const Recording& recording, std::span<const LitSpot> beads,
                               Runner& runner) {
  if (!recording.IsMovie() || recording.localizations.empty()) return std::nullopt;
  if (const double distance = TypicalMovement(beads); distance > kHarmlessDrift)
    return Drift{distance, true};
  if (const double distance = DriftOfStructures(recording, runner).value_or(0);
      distance > kHarmlessDrift)
    return Drift{distance, false};
  return std::nullopt;
}

}  // namespace unblink
