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

// A judgement: two depths of one spot have a larger squared score once in 2000 times.
inline constexpr double kSquaredScoreOfOneSpot = 12;

}  // namespace unblink
