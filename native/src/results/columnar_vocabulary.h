// What results say of columns. The names are stable.
#pragma once

#include <array>
#include <string_view>

#include "base/named.h"
#include "results/kinds.h"

namespace unblink {

inline constexpr std::array<EstimateKind, 0> kColumnarEstimates = {};
inline constexpr std::array<CurveKind, 0> kColumnarCurves = {};
inline constexpr std::array<DiagnosticKind, 0> kColumnarDiagnostics = {};

// How to read each curve, by its name.
inline constexpr std::array<Named<std::string_view>, 0> kColumnarCaptions = {};

// The estimates that hosts show first, with commas between them.
inline constexpr std::string_view kMainColumnarEstimates;

}  // namespace unblink
