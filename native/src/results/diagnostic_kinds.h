// Every diagnostic that a result can hold. The order of the warnings, the caution in a verdict and
// what a batch leaves out all follow from this list.
#pragma once

#include <algorithm>
#include <array>
#include <string_view>

#include "base/named.h"
#include "results/kinds.h"

namespace unblink {

inline constexpr auto kDiagnosticKinds = [] {
  using enum Weight;
  constexpr std::string_view kClustering = "randomness,clusters,columns,orientation,colocalization";
  constexpr std::string_view kAll =
      "molecules,blinking,randomness,clusters,columns,orientation,colocalization";
  constexpr std::string_view kUnsuited = "the blinking model may not suit this table";
  return std::to_array<DiagnosticKind>({
      // The table
      {"reading"},
      {"conversion"},
      {"pixel_size_unused"},
      {"option_unused"},
      {"filtered_rows"},
      {"unit_assumed"},
      {"unit_doubtful", kDoubt, kAll, "the lengths may be in another unit"},
      {"rounded_positions", kDoubt, kAll, "the positions are coarsely rounded"},
      {"frames_unused", kDoubt, kClustering, "a column that may hold the frames was not used"},
      {"channels_pooled", kDoubt, kAll, "several colours may have been pooled"},
      {"uncertainty_unused"},
      {"merging_suspected", kDoubt, "blinking"},
      {"one_frame"},
      {"cannot_analyse"},
      {"column_not_carried"},
      {"column_renamed"},
      {"no_uncertainty"},
      {"raw_rows"},
      {"merged_rows", kDoubt, kClustering, "the rows were already merged"},
      // Screening
      {"unusable_rows"},
      {"duplicate_rows"},
      {"coinciding_rows"},
      {"far_positions"},
      {"far_frames"},
      {"beads"},
      {"failed_fits"},
      {"double_detections"},
      {"drift", kDoubt, kAll, "the sample seems to drift"},
      {"drift_unknown", kNote, "drift_distance"},
      {"drift_rough", kDoubt, "drift_distance,cluster_size"},
      {"frame_gaps"},
      {"z_unused"},
      {"z_failed"},
      {"z_drift", kDoubt, "cluster_size_z,cluster_aspect_ratio,cluster_volume"},
      // The blinking
      {"label_chosen"},
      {"label_unclear", kDoubt, "molecules"},
      {"label_mismatch", kDoubt, "molecules,blinking"},
      {"quick_unused"},
      {"merged_bursts", kNoAnswer,
       "bleach_rate,dark_rate,return_rate,dark_states,bleach_probability,bleach_variation,"
       "miss_probability,blinks_per_molecule"},
      {"background_differs", kNote, "noise_fraction"},
      {"no_total", kNote, "molecules_total,activation_rate"},
      {"close_pairs_misfit", kDoubt, kAll, kUnsuited},
      {"residual_blinking", kDoubt, kAll, kUnsuited},
      {"error_too_small", kDoubt, kAll, kUnsuited},
      {"spots_jump", kDoubt, kAll, kUnsuited},
      {"uncertainty_overstated", kDoubt, kAll, kUnsuited},
      {"long_lifetime", kDoubt, kAll, kUnsuited},
      {"crowded_frames", kDoubt, kAll, kUnsuited},
      {"shared_spots", kNote, "molecules_per_site"},
      {"slow_return", kDoubt, "blinking"},
      {"kinetics_not_converged", kDoubt, kAll, kUnsuited},
      {"most_frames_missed", kDoubt, "molecules,blinking"},
      {"rare_dark_state", kDoubt, "return_rate,lifetime_q99"},
      {"no_bleaching", kNoAnswer,
       "bleach_rate,bleach_probability,localizations_per_molecule,appearances,lifetime_q25,"
       "lifetime_q50,lifetime_q75,lifetime_q99"},
      {"strands_last", kNoAnswer,
       "bleach_rate,bleach_probability,lifetime_q25,lifetime_q50,lifetime_q75,lifetime_q99"},
      {"fast_blinking", kNoAnswer, "dark_rate,return_rate,bleach_probability"},
      {"few_molecules", kDoubt, "blinking"},
      {"lone_localizations", kDoubt, "molecules"},
      {"crowded_molecules", kDoubt, "molecules"},
      {"bright_spot", kDoubt, "blinking"},
      // The control
      {"control_dense", kDoubt, "molecules,blinking"},
      {"control_small", kDoubt, "molecules,blinking"},
      {"control_differs", kDoubt, "molecules,blinking"},
      {"oligomers_unresolved", kDoubt,
       "monomer_fraction,dimer_fraction,oligomer_fraction,sites,molecules_per_site"},
      // The region and the tests
      {"roi_placed"},
      {"roi_marks"},
      {"roi_unit"},
      {"cell_outline"},
      {"region_overhangs"},
      {"region_scale", kDoubt, kClustering, "the region's scale looks wrong"},
      {"empty_region", kDoubt, kClustering, "much of the region is empty"},
      {"whole_table_linked"},
      {"z_projected"},
      {"thin_sheet"},
      {"z_levelled"},
      {"few_points", kDoubt, "p_value"},
      {"no_strength"},
      {"rank_ties", kDoubt, "p_value,fit_p_value"},
      // The clusters
      {"one_scale", kDoubt, "precision,appearances"},
      {"lone_scale", kDoubt, "clusters"},
      {"cluster_limit", kNoAnswer},
      {"clusters_undetermined", kNoAnswer},
      {"hardly_any_clusters", kNoAnswer, "clusters"},
      {"model_ruled_out", kDoubt, "clusters"},
      {"model_replaced", kNote, "cluster_size"},
      {"fit_not_tested", kNote, "clusters"},
      {"clusters_not_converged", kDoubt, "clusters", "the cluster fit did not converge"},
      {"intensity_misfit", kDoubt, "clusters"},
      {"share_assumed", kNote, "clustered_fraction"},
      {"scales_unclear", kDoubt, "clusters"},
      {"clusters_within_error", kDoubt, "cluster_size,molecules_per_cluster"},
      {"clusters_too_wide", kDoubt, "clusters"},
      {"height_undetermined", kNoAnswer, "cluster_size_z,cluster_aspect_ratio,cluster_volume"},
      {"height_within_error", kDoubt, "cluster_size_z,cluster_aspect_ratio,cluster_volume"},
      {"few_clusters", kDoubt, "clusters"},
      {"no_intervals", kNote, "clusters"},
      {"bootstrap_failures", kDoubt, "clusters"},
      {"clusters_overlap"},
      {"compared_size_limit"},
      {"model_not_converged"},
      {"model_not_tested"},
      // Loading
      {"earlier_methods"},
      {"linking_reused"},
      {"linked_again"},
  });
}();
using DiagnosticCode = Listed<kDiagnosticKinds>;

// Whether it is about a fit of the drift, the blinking or the control, and so stays with the
// molecules when another run takes them over.
inline bool IsOfLinking(std::string_view code) {
  const auto place = [](std::string_view name) {
    return std::ranges::find(kDiagnosticKinds, name, &DiagnosticKind::name);
  };
  return code == "drift_unknown" || code == "drift_rough" ||
         (place(code) >= place("label_chosen") && place(code) <= place("oligomers_unresolved"));
}

}  // namespace unblink
