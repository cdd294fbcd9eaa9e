#pragma once

#include <cstdint>

#include "photophysics/position_error.h"
#include "photophysics/trace_model.h"

namespace unblink {

enum class LabelKind : std::uint8_t { kPalm, kDstorm, kPaint };

// A dye or an imager strand comes back to its spot all through the recording. A second molecule on
// that spot then changes nothing but the number of blinks.
inline bool ReturnsThroughout(LabelKind kind) { return kind != LabelKind::kPalm; }

// All that is known of how a label shows one molecule.
struct LabelModel {
  LabelKind kind = LabelKind::kPalm;
  TraceModel traces;
  PositionErrors errors;
};

}  // namespace unblink
