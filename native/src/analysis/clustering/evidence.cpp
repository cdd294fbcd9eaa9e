#include "analysis/clustering/evidence.h"

#include "analysis/clustering/settings.h"

namespace unblink {

Evidence EvidenceFor(const ModelFamily& family, const RandomnessFinding& test) {
  const bool repels = family.traits().repels;
  // An envelope may reject with no side to it, so only the wrong side counts against clusters.
  const bool allows_clusters = test.excess ? test.more_clustered() : !test.more_regular();
  const bool is_right_way = repels ? !test.excess || test.more_regular() : allows_clusters;
  if (!test.rejects() || !is_right_way) return Evidence::kNone;
  return test.p_value() <= kStrongEvidence ? Evidence::kStrong : Evidence::kWeak;
}

RandomnessFinding DecideOnRandomness(const PatternStudy& study, const PatternOptions& options,
                                     Runner& runner) {
  EnvelopeSettings settings = EnvelopeOf(options, "L", kDecidingSimulations);
  settings.order = CurveOrder::kExtremeRankLength;
  return TestRandomness(study, settings, /*simulations_to_show=*/0, runner);
}

}  // namespace unblink
