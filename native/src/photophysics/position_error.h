#pragma once

#include <array>
#include <cstdint>

namespace unblink {

// Real position errors have long tails. A blink is usual, stray or displaced.
enum ErrorKind : std::uint8_t { kUsual, kStray, kDisplaced, kErrorKinds };

// A half-lit spot strays, with this many times the usual variance. Three times the usual error is
// a judgement: wide enough to cover the tails, and narrow enough not to take in most neighbours.
inline constexpr double kStrayVariance = 9;

// While two spots overlap, the fit lands between them, however precise it claims to be. This is
// the standard deviation of that displacement in median errors, read from real regions of LAT,
// where it is about 80 nm.
inline constexpr double kDisplacementInErrors = 4;

using ErrorShares = std::array<double, kErrorKinds>;

inline ErrorShares SharesWith(double stray, double displaced) {
  return {1 - stray - displaced, stray, displaced};
}

// How far localizations lie from their molecule.
struct PositionErrors {
  double scale = 1;   // Of the true error over the stated one.
  double shared = 0;  // The standard deviation of an error that a whole burst shares, in nm.
  // Among blinks of one frame, and among longer ones.
  std::array<ErrorShares, 2> shares = {{{1, 0, 0}, {1, 0, 0}}};
};

// One over the variance of a blink of this kind, from that of a usual one. Lengths are as stated.
inline double WeightOf(ErrorKind kind, double usual_weight, double median_uncertainty) {
  if (kind == kUsual) return usual_weight;
  if (kind == kStray) return usual_weight / kStrayVariance;
  const double displacement = kDisplacementInErrors * median_uncertainty;
  return usual_weight / (1 + usual_weight * displacement * displacement);
}

}  // namespace unblink
