#pragma once

namespace unblink {

// Real position errors have long tails, from overlapping or half-lit spots. We model them as a
// share of stray positions with this many times the usual variance.
inline constexpr double kStrayVariance = 9;

}  // namespace unblink
