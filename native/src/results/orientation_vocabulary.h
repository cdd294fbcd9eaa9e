// What results say of orientations. The names are stable.
#pragma once

#include <array>
#include <string_view>

#include "base/named.h"
#include "results/kinds.h"

namespace unblink {

inline constexpr std::array<EstimateKind, 0> kOrientationEstimates = {};
inline constexpr std::array<CurveKind, 0> kOrientationCurves = {};
inline constexpr std::array<DiagnosticKind, 0> kOrientationDiagnostics = {};

// How to read each curve, by its name.
inline constexpr std::array<Named<std::string_view>, 0> kOrientationCaptions = {};

// The estimates that hosts show first, with commas between them.
inline constexpr std::string_view kMainOrientationEstimates;

}  // namespace unblink
