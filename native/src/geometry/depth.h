#pragma once

#include <limits>

namespace unblink {

// A position along z, in nm. One that is not known has an infinite variance, and so no weight.
struct Depth {
  double z = 0;
  double variance = std::numeric_limits<double>::infinity();

  bool is_known() const { return variance < std::numeric_limits<double>::infinity(); }
};

// Their squared difference over its variance. It is 0 if either is not known.
inline double SquaredScore(const Depth& a, const Depth& b) {
  return (a.z - b.z) * (a.z - b.z) / (a.variance + b.variance);
}

// Whether two depths may be those of one spot.
inline bool AreLevel(const Depth& a, const Depth& b) {
  // A judgement. Gaussian errors pass it once in 16,000 times, and real ones have longer tails.
  constexpr double kLargestSquaredScore = 16;
  return SquaredScore(a, b) < kLargestSquaredScore;
}

}  // namespace unblink
