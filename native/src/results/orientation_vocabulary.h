// What results say of orientations. The names are stable.
#pragma once

#include <array>
#include <string_view>

#include "base/named.h"
#include "results/kinds.h"

namespace unblink {

inline constexpr auto kOrientationEstimates = [] {
  using enum Scale;
  constexpr Group kGroup = Group::kOrientation;
  return std::to_array<EstimateKind>({
      {"alignment_p_value", "p-value of no alignment", kGroup, kShare},
      {"alignment_strength", "Alignment of neighbours (0 to 1)", kGroup, kSigned},
      {"alignment_radius", "Distance within which they are neighbours", kGroup},
      {"alignment_range", "Distance at which the alignment has halved", kGroup},
      {"distinct_molecules", "Molecules that are surely distinct", kGroup},
      {"independence_p_value", "p-value of independence, by K(r, s)", kGroup, kShare},
      {"order_parameter", "Order over the whole region (0 to 1)", kGroup, kShare},
      {"mean_azimuth", "Common orientation, from x towards y", kGroup, kSigned},
      {"mean_elevation", "Its angle out of that plane", kGroup, kSigned},
      // The models
      {"concentration", "Concentration of the orientations", kGroup, kSigned},
      {"ovalness", "Ovalness of the Kent distribution", kGroup, kSigned},
      {"girdle_share", "Share of the directions in a girdle", kGroup, kShare},
      {"girdle_concentration", "Concentration of that girdle", kGroup},
      {"space_deviation", "Standard deviation of the field over places", kGroup, kSigned},
      {"space_range", "Range of the fields in distance", kGroup},
      {"angle_deviation", "Standard deviation of the field over orientations", kGroup, kSigned},
      {"angle_range", "Range of the fields in angle", kGroup},
      {"joint_deviation", "Standard deviation of the field over both", kGroup, kSigned},
      {"domain_size", "Domain size (standard deviation)", kGroup},
      {"angle_spread", "Spread of the orientations in a domain", kGroup},
      {"molecules_per_domain", "Other molecules in a molecule's domain", kGroup},
      {"orientation_fit_p_value", "p-value of the model of orientations", kGroup, kShare},
      {"orientation_fit_p_value_k", "The same by K(r, s) alone", kGroup, kShare},
      {"orientation_fit_p_value_d", "The same by D(r, s) alone", kGroup, kShare},
      {"orientation_fit_p_value_margins", "The same by K1 and K2 alone", kGroup, kShare},
  });
}();

inline constexpr auto kOrientationCurves = [] {
  constexpr Group kGroup = Group::kOrientation;
  constexpr std::string_view kDistance = "Distance r (nm)";
  constexpr std::string_view kAngle = "Angle s (degrees)";
  return std::to_array<CurveKind>({
      {"alignment", kGroup, "Alignment at each distance", "Alignment", kDistance, true},
      {"alignment_within", kGroup, "Alignment within each distance", "Alignment", kDistance, true},
      {"azimuths", kGroup, "Orientations in the plane", "Relative to an even spread",
       "Angle from x towards y (degrees)"},
      {"aligned_pairs", kGroup, "Pairs within a distance and an angle", kAngle, kDistance, false,
       false, "Pairs, relative to chance"},
      {"space_sphere_K", kGroup, "Space-sphere K function", kAngle, kDistance, false, false,
       "K(r, s)"},
      {"orientation_fit_K", kGroup, "K against the fitted model", kAngle, kDistance, false, false,
       "K(r, s)"},
      {"orientation_fit_D", kGroup, "D against the fitted model", kAngle, kDistance, false, false,
       "K(r, s) − K1(r) K2(s)"},
      {"orientation_fit_K1", kGroup, "Places against the fitted model",
       "K1(r), relative to random"},
      {"orientation_fit_K2", kGroup, "Orientations against the fitted model",
       "K2(s), relative to random", kAngle},
  });
}();

inline constexpr auto kOrientationDiagnostics = [] {
  using enum Weight;
  constexpr std::string_view kAlignment =
      "alignment_p_value,alignment_strength,alignment_range,independence_p_value";
  return std::to_array<DiagnosticKind>({
      {"orientations_read"},
      {"orientations_missing"},
      {"tilt_unsigned"},
      {"signs_arbitrary", kDoubt, kAlignment, "the directions seem to be axes"},
      {"repeats_set_aside"},
      {"repeats_not_joined", kDoubt, kAlignment, "repeats of one molecule could not be joined"},
      {"orientation_model_ruled_out", kDoubt},
      {"orientation_fit_not_converged", kDoubt},
      {"orientation_fit_coarse", kDoubt, "orientation_fit_p_value"},
      {"peaked_orientations", kDoubt,
       "orientation_fit_p_value_k,orientation_fit_p_value_d,orientation_fit_p_value_margins"},
  });
}();

// How to read each curve, by its name.
inline constexpr auto kOrientationCaptions = [] {
  constexpr std::string_view kAlignment =
      "This is the test of alignment. 0 means that such neighbours agree no better than any two "
      "molecules, and 1 that they are parallel. With shuffled orientations, both curves stay "
      "wholly "
      "inside their grey bands 95 times in 100.";
  constexpr std::string_view kPairs =
      "The pairs within a distance r whose orientations differ by at most s. If neighbours align, "
      "there are more at small r and s than with shuffled orientations.";
  constexpr std::string_view kModel =
      "Patterns from the fitted model stay within the bands of all four of these functions 95 "
      "times "
      "in 100. A part that leaves its band shows something that the model lacks.";
  return std::to_array<Named<std::string_view>>({
      {"alignment", kAlignment},
      {"alignment_within", kAlignment},
      {"azimuths",
       "How often each orientation occurs in the whole region. A polarised laser or detector "
       "favours some, too."},
      {"aligned_pairs", kPairs},
      {"space_sphere_K", kPairs},
      {"orientation_fit_K", kModel},
      {"orientation_fit_D", kModel},
      {"orientation_fit_K1", kModel},
      {"orientation_fit_K2", kModel},
  });
}();

// The estimates that hosts show first, with commas between them.
inline constexpr std::string_view kMainOrientationEstimates =
    "alignment_p_value,alignment_strength,alignment_range,order_parameter,mean_azimuth,"
    "mean_elevation,orientation_fit_p_value";

using OrientationEstimate = Listed<kOrientationEstimates>;
using OrientationCurve = Listed<kOrientationCurves>;
using OrientationDiagnostic = Listed<kOrientationDiagnostics>;

}  // namespace unblink
