#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "data/localizations.h"
#include "numerics/statistics.h"
#include "photophysics/fluorophore.h"
#include "unblink/geometry/rectangle.h"

namespace unblink {

// The localizations to analyse, and the place and time in which they could have appeared.
struct Recording {
  std::vector<Localization> localizations;  // Sorted by frame, then by x.
  Rectangle window;                         // Holds the region, which may be a polygon.
  double area = 0;                          // Of the region.
  Frame first_frame = 0;
  Frame last_frame = 0;
  double median_uncertainty = 1;  // As stated.

  double frames() const { return last_frame - first_frame + 1.0; }
  double count() const { return static_cast<double>(localizations.size()); }
  // The number of frames that hold the middle half of the localizations.
  double MiddleHalf() const {
    const std::size_t quarter = localizations.size() / 4;
    return localizations[3 * quarter].frame - localizations[quarter].frame;
  }
};

enum class BirthProfile : std::uint8_t { kObserved, kExponential, kSteady };

// What is known beforehand. All else is estimated.
struct Known {
  std::optional<std::size_t> dark_states;
  std::optional<double> miss_probability;
  std::optional<double> precision_scale;
  std::optional<double> noise_fraction;
  BirthProfile birth_profile = BirthProfile::kObserved;
  std::optional<Fluorophore> rates;  // Its miss probability is not used.
};

// Real position errors have long tails, from overlapping or half-lit spots. We model them as a
// share of stray positions with this many times the usual variance.
inline constexpr double kStrayVariance = 9;

}  // namespace unblink
