#pragma once

#include <optional>
#include <vector>

#include <Eigen/Core>

#include "numerics/least_squares.h"

namespace unblink {

// As many as the richest fluorophore that Jensen, Williamson and Hahn (2022) simulate. With the lit
// state they fill the 4 x 4 matrices below.
inline constexpr int kMostDarkStates = 3;

struct DarkState {
  double entry_rate = 0;   // r_D
  double return_rate = 0;  // r_R
};

// The blinking of an activated fluorophore (Jensen, Williamson and Hahn, 2022). It emits in state
// F, from which it goes dark and returns, or bleaches. Rates are per frame.
struct Fluorophore {
  double bleach_rate = 0;  // r_B
  std::vector<DarkState> dark_states;
  double miss_probability = 0;  // That a frame with emission gives no localization.

  double DarkRate() const;
  // One over the mean dark time.
  double ReturnRate() const;
  double SlowestReturnRate() const;
  // That a stay in F ends by bleaching (p).
  double BleachProbability() const;
  // Of the time from activation to bleaching, in frames.
  double LifetimeQuantile(double share) const;

  // The generator on (F, D1, D2, D3), after the change of basis that makes it symmetric: state i is
  // scaled by sqrt(entry / return). States not in use are cut off from F.
  Eigen::Matrix4d SymmetricGenerator() const;
  // The all-ones column vector in that basis.
  Eigen::Vector4d SymmetricOnes() const;
};

// Fits vary (log r_B, miss probability, log r_D1, log r_R1, ...).
inline constexpr Eigen::Index kBleachParameter = 0;
inline constexpr Eigen::Index kMissParameter = 1;
Eigen::VectorXd ToParameters(const Fluorophore& fluorophore);
Fluorophore FromParameters(const Eigen::VectorXd& parameters);

// How far a fit may go. Times are in frames.
struct FitLimits {
  double frames = 0;  // Of the recording.
  double longest_dark_time = 0;
  std::optional<double> fixed_miss;
  std::optional<Fluorophore> fixed_rates;
};
Bounds ParameterBounds(std::size_t dark_states, const FitLimits& limits);

// Whether a dark state is entered or left as fast as those bounds allow.
bool FlickersAtLimit(const Fluorophore& fluorophore);

// Starting points for a fit with one dark state more.
std::vector<Fluorophore> WithAnotherDarkState(const Fluorophore& fluorophore,
                                              const FitLimits& limits);

}  // namespace unblink
