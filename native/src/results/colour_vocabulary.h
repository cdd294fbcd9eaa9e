// What results say of two colours. The names are stable.
#pragma once

#include <array>
#include <string_view>

#include "base/named.h"
#include "results/kinds.h"

namespace unblink {

inline constexpr auto kColourEstimates = [] {
  using enum Scale;
  constexpr Group kGroup = Group::kColocalization;
  return std::to_array<EstimateKind>({
      {"p_value", "p-value of independence", kGroup, kShare},
      {"colocalization_strength", "Colocalization strength", kGroup, kSigned},
      {"paired_fraction", "Share of the first colour that is paired", kGroup, kShare},
      {"partner_paired_fraction", "Share of the partner that is paired", kGroup, kShare},
      {"pair_distance", "Distance within a pair", kGroup},
      {"shared_cluster_fraction", "Share of the first colour's clusters that is shared", kGroup,
       kShare},
      {"partner_shared_cluster_fraction", "Share of the partner's clusters that is shared", kGroup,
       kShare},
      {"molecules_per_shared_cluster", "First colour in a shared cluster", kGroup},
      {"partners_per_shared_cluster", "Partners in a shared cluster", kGroup},
      {"partner_share_in_clusters", "Partner's share of a shared cluster", kGroup, kShare},
      {"channel_offset", "Offset between the channels", kGroup},
      {"channel_shift_x", "Shift of the partner along x", kGroup, kSigned},
      {"channel_shift_y", "Shift of the partner along y", kGroup, kSigned},
      {"channel_shift_z", "Shift of the partner along z", kGroup, kSigned},
      {"channel_distortion", "Further shift in a corner of the field", kGroup},
      {"bleed_through", "Share of the partner's rows that bled through", kGroup, kShare},
      {"reverse_bleed_through", "Share of the first colour's rows that bled through", kGroup,
       kShare},
  });
}();

inline constexpr auto kColourCurves = [] {
  constexpr Group kGroup = Group::kColocalization;
  constexpr std::string_view kWithin = "Share with one within r";
  return std::to_array<CurveKind>({
      {"cross_L", kGroup, "Neighbours of the other colour", "Cross L(r) − r (nm)"},
      {"pair_distances", kGroup, "Pairs of the two colours", "Pairs, relative to chance",
       "Distance in x and y (nm)"},
      {"offset_search", kGroup, "Search for the shift between the channels", "Shift along y (nm)",
       "Shift along x (nm)", false, false, "Excess of pairs"},
      {"cross_g", kGroup, "Cross pair correlation", "Cross g(r)"},
      {"nearest_partner", kGroup, "From the first colour to the nearest partner", kWithin},
      {"nearest_first", kGroup, "From the partner to the nearest of the first colour", kWithin},
      {"cross_K", kGroup, "Cross K", "Cross K(r)"},
  });
}();

inline constexpr auto kColourDiagnostics = [] {
  using enum Weight;
  constexpr std::string_view kPairs = "paired_fraction,partner_paired_fraction,pair_distance";
  return std::to_array<DiagnosticKind>({
      {"bleed_through"},
      {"beads_registered"},
      {"offset_unknown"},
      {"beads_disagree", kDoubt, kPairs},
      {"pairs_of_rows", kNoAnswer, kPairs},
      {"pair_error_unknown", kNoAnswer, "pair_distance"},
      {"pairs_like_clusters", kDoubt, kPairs},
      {"several_partners", kNoAnswer, kPairs},
      {"efficiency_too_low", kDoubt, kPairs},
  });
}();

// How to read each curve, by its name.
inline constexpr auto kColourCaptions = [] {
  constexpr std::string_view kNearest =
      "How soon a molecule meets the other colour. The expected curve is what it would meet from a "
      "little way off. This is no part of the test.";
  return std::to_array<Named<std::string_view>>({
      {"cross_L",
       "This is the test. Above the grey band the colours go together at that distance, and below "
       "it they keep apart. The band allows for each colour's own clusters, and for slow changes "
       "of density that both share."},
      {"pair_distances",
       "Bound pairs make the narrow peak on the left, which is about as wide as the localization "
       "error. Shared clusters make a wider one. The share that is paired is from the gap between "
       "the two lines."},
      {"offset_search",
       "How many more molecules meet if the partner is shifted back by so much. A marked peak is "
       "the offset between the channels. Chance gives many low peaks."},
      {"cross_g", "The density of the other colour around a molecule, relative to its average."},
      {"nearest_partner", kNearest},
      {"nearest_first", kNearest},
      {"cross_K", "The same test as that of cross L, as an area, or in 3D a volume."},
  });
}();

// The estimates that hosts show first, with commas between them.
inline constexpr std::string_view kMainColourEstimates =
    "p_value,colocalization_strength,paired_fraction,partner_paired_fraction,pair_distance,"
    "shared_cluster_fraction,partner_shared_cluster_fraction,molecules_per_shared_cluster,"
    "partners_per_shared_cluster,channel_offset,molecules,partner_molecules,area";

}  // namespace unblink
