// The ways in which a fit of the blinking can be in doubt. Lengths are in nm, and times in frames.
#pragma once

#include <cstddef>
#include <cstdint>
#include <variant>

#include "geometry/points.h"

namespace unblink {

struct ClosePairsMisfit {};
struct ResidualBlinking {
  bool is_excess = false;  // Molecules close in time are neighbours too often, or else too seldom.
};
struct ErrorTooSmall {};
struct SpotsJump {};
struct UncertaintyOverstated {};
struct LongLifetime {
  double lifetime = 0;  // That one molecule in ten outlives.
};
struct CrowdedFrames {
  double share = 0;  // Of the localizations, that has another within `radius` in its frame.
  double radius = 0;
};
enum class KineticsLimit : std::uint8_t {
  kMostFramesMissed,
  kNoBleaching,
  kLabelLasts,  // As kNoBleaching, for a label that returns throughout.
  kSlowReturn,
  kFastBlinking,
  kRareDarkState
};
struct KineticsNotConverged {};
struct FewMolecules {};
struct LoneLocalizations {};
struct CrowdedMolecules {
  double mean_confidence = 0;
};
struct BrightSpot {
  Point place;
  std::size_t localizations = 0;
};

using BlinkingDiagnostic =
    std::variant<ClosePairsMisfit, ResidualBlinking, ErrorTooSmall, SpotsJump,
                 UncertaintyOverstated, LongLifetime, CrowdedFrames, KineticsLimit,
                 KineticsNotConverged, FewMolecules, LoneLocalizations, CrowdedMolecules,
                 BrightSpot>;

}  // namespace unblink
