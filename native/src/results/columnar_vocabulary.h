// What results say of columns. The names are stable.
#pragma once

#include <array>
#include <string_view>

#include "base/named.h"
#include "results/kinds.h"

namespace unblink {

inline constexpr auto kColumnarEstimates = [] {
  using enum Group;
  using enum Scale;
  return std::to_array<EstimateKind>({
      {"column_p_value", "p-value of no columns", kColumns, kShare},
      {"column_axis_x", "Direction of the axis: x", kColumns, kSigned},
      {"column_axis_y", "Direction of the axis: y", kColumns, kSigned},
      {"column_axis_z", "Direction of the axis: z", kColumns, kSigned},
      {"column_count", "Columns", kColumns},
      {"column_density", "Density of columns, across their axis", kColumns},
      {"column_diameter", "Column diameter, holding 95% of a column", kColumns},
      {"column_size", "Column size, as a standard deviation", kColumns},
      {"column_length", "Length over which a column is counted", kColumns},
      {"molecules_per_column", "Molecules per column", kColumns},
      {"column_fraction", "Share of molecules in columns", kColumns, kShare},
      {"hard_core", "Smallest distance between molecules", kColumns},
      {"near_factor", "Near neighbours: favoured by a factor of", kColumns},
      {"near_radius", "Near neighbours: across the axis, up to", kColumns},
      {"near_reach", "Near neighbours: along the axis, up to", kColumns},
      {"far_factor", "Far neighbours: favoured by a factor of", kColumns},
      {"far_radius", "Far neighbours: across the axis, up to", kColumns},
      {"far_reach", "Far neighbours: along the axis, up to", kColumns},
      {"column_fit_p_value", "p-value of the best model of columns", kColumns, kShare},
  });
}();

inline constexpr auto kColumnarCurves = [] {
  using enum Group;
  constexpr std::string_view kAcross = "Distance r across the axis (nm)";
  constexpr std::string_view kAlong = "Distance t along the axis (nm)";
  constexpr std::string_view kRelativeK = "K(r, t) / 2πr²t";
  return std::to_array<CurveKind>({
      {"column_scores", kColumns, "Evidence for columns",
       "Lead of the axis, in standard deviations of chance", "Radius of the cylinder (nm)", true},
      {"cylindrical_K", kColumns, "Cylindrical K against random molecules", kAlong, kAcross, false,
       false, kRelativeK},
      {"column_pairs", kColumns, "Pair correlation, seen along the axis", "g(r)", kAcross},
      {"fit_cylindrical_K", kColumns, "Cylindrical K against the best model", kAlong, kAcross,
       false, false, kRelativeK},
  });
}();

inline constexpr auto kColumnarDiagnostics = [] {
  using enum Weight;
  constexpr std::string_view kCounts =
      "column_count,column_density,molecules_per_column,column_fraction";
  constexpr std::string_view kFitted =
      "column_count,column_density,molecules_per_column,column_fraction,column_diameter,"
      "column_size";
  constexpr std::string_view kSpacing =
      "near_factor,near_radius,near_reach,far_factor,far_radius,far_reach";
  return std::to_array<DiagnosticKind>({
      {"columns_assumed", kDoubt, kFitted},
      {"column_models_ruled_out", kDoubt, kFitted},
      {"column_counts_of_rows", kDoubt, kCounts},
      {"column_share_unknown", kNoAnswer, kCounts},
      {"columns_unresolved", kNoAnswer, "column_diameter,column_size"},
      {"columns_too_wide", kNoAnswer, kFitted},
      {"no_spacing_in_columns", kNoAnswer, kSpacing},
      {"spacing_ruled_out", kDoubt, kSpacing},
  });
}();

// How to read each curve, by its name.
inline constexpr auto kColumnarCaptions = std::to_array<Named<std::string_view>>({
    {"column_scores",
     "How many more neighbours a molecule has along the axis than across it, in cylinders of each "
     "radius. There are columns if the line rises above the band. Round clusters put it below 0."},
    {"cylindrical_K",
     "The neighbours within r across the axis and t along it, relative to chance. Columns give a "
     "high, narrow strip that goes on to the largest t. Round clusters fade in both directions. "
     "The marked parts depart from random molecules."},
    {"column_pairs",
     "Neighbours relative to chance, as seen along the axis. The peak is as wide as the columns. "
     "Columns that keep apart leave a dip beside it."},
    {"fit_cylindrical_K",
     "The neighbours within r across the axis and t along it, relative to chance. The marked parts "
     "are what the best model of columns fails to explain."},
});

// The estimates that hosts show first, with commas between them.
inline constexpr std::string_view kMainColumnarEstimates =
    "column_p_value,column_count,column_diameter,molecules_per_column,column_fraction";

}  // namespace unblink
