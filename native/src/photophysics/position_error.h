#pragma once

namespace unblink {

// Real position errors have long tails, from overlapping or half-lit spots. We model them as a
// share of stray positions with this many times the usual variance. Three times the usual error is
// a judgement: wide enough to cover the tails, and narrow enough not to take in most neighbours.
inline constexpr double kStrayVariance = 9;

}  // namespace unblink
