// The estimates, tables and curves that results hold. Their names are stable. A cluster model's
// own parameters are in its record.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "base/named.h"
#include "numerics/statistics.h"
#include "results/clock.h"
#include "results/kinds.h"
#include "unblink/analysis/result.h"

namespace unblink {

inline constexpr auto kEstimateKinds = [] {
  using enum Group;
  using enum Scale;
  return std::to_array<EstimateKind>({
      {"rows", "Rows", kTable},
      {"usable_rows", "Usable rows", kTable},
      {"frame_min", "First frame", kTable, kSigned},
      {"frame_max", "Last frame", kTable},
      {"x_min", "Lowest x", kTable, kSigned},
      {"x_max", "Highest x", kTable, kSigned},
      {"y_min", "Lowest y", kTable, kSigned},
      {"y_max", "Highest y", kTable, kSigned},
      {"median_uncertainty", "Median uncertainty", kTable},
      {"drift_distance", "Drift, between its farthest points", kTable},
      {"drift_error", "Typical error of the drift's path", kTable},
      {"drift_distance_z", "Drift along z", kTable},
      {"drift_error_z", "Typical error of the path along z", kTable},
      {"molecules", "Molecules seen", kMolecules},
      {"molecules_total", "Molecules in total", kMolecules},
      {"sites", "Spots with molecules", kMolecules},
      {"molecules_per_site", "Molecules per spot", kMolecules},
      {"monomer_fraction", "Share that is alone on its spot", kMolecules, kShare},
      {"dimer_fraction", "Share in dimers", kMolecules, kShare},
      {"oligomer_fraction", "Share in larger groups", kMolecules, kShare},
      {"noise_fraction", "Share that is background", kMolecules, kShare},
      {"protein_density", "Protein density", kMolecules},
      {"localizations_per_molecule", "Localizations per molecule", kBlinking},
      {"blinks_per_molecule", "Blinks per molecule", kBlinking},
      {"binding_time", "Time that an imager stays bound", kBlinking},
      {"dark_time", "Time between bindings", kBlinking},
      {"appearances", "Appearances per molecule", kBlinking},
      {"activation_rate", "Activation rate", kBlinking},
      {"bleach_rate", "Bleach rate", kBlinking},
      {"dark_rate", "Rate of going dark", kBlinking},
      {"return_rate", "Rate of returning", kBlinking},
      {"dark_states", "Dark states", kBlinking},
      {"bleach_probability", "Chance to bleach per blink", kBlinking, kShare},
      {"bleach_variation", "Variation of bleaching between molecules", kBlinking, kSigned},
      {"lifetime_q25", "Time until 25% have bleached", kBlinking},
      {"lifetime_q50", "Time until 50% have bleached", kBlinking},
      {"lifetime_q75", "Time until 75% have bleached", kBlinking},
      {"lifetime_q99", "Time until 99% have bleached", kBlinking},
      {"miss_probability", "Chance to miss a lit frame", kBlinking, kShare},
      {"precision_scale", "True over stated uncertainty", kBlinking},
      {"precision", "Typical localization error", kBlinking},
      {"precision_z", "Typical localization error in z", kBlinking},
      {"shared_error", "Error shared within a burst", kBlinking, kSigned},
      {"area", "Area studied", kRegion},
      {"thickness", "Range of z studied", kRegion},
      {"volume", "Volume studied", kRegion},
      {"points", "Number of points in it", kRegion},
      {"molecule_density", "Density of molecules", kRegion},
      {"density_variation", "Variation of the density, relative to its mean", kRegion, kSigned},
      {"clustering_strength", "Clustering strength", kRandomness, kSigned},
      {"strength_repeat_error", "Error of that strength from leftover repeats", kRandomness},
      {"p_value", "p-value of randomness", kRandomness, kShare},
      {"envelope_p_value", "p-value of the envelopes alone", kRandomness, kShare},
      {"clustered_fraction_limit", "Most that could lie in clusters of 10, 200 nm across",
       kRandomness, kShare},
      {"cluster_diameter", "Cluster diameter", kClusters},
      {"cluster_size", "Cluster size", kClusters},
      {"cluster_size_z", "Cluster size along z", kClusters},
      {"cluster_aspect_ratio", "Height of a cluster over its width", kClusters},
      {"cluster_volume", "Volume that holds 95% of a cluster", kClusters},
      {"molecules_per_cluster", "Molecules per cluster", kClusters},
      {"count_variation", "Variation of that count, relative to its mean", kClusters, kSigned},
      {"cluster_density", "Cluster density", kClusters},
      {"clustered_fraction", "Share of molecules in clusters", kClusters, kShare},
      {"listed_clusters", "Clusters listed", kClusterList},
      {"dbscan_clusters", "Clusters that DBSCAN finds", kClusterList},
      {"dbscan_agreement", "Agreement of DBSCAN with the list, up to 1", kClusterList, kSigned},
      {"dbscan_radius", "Radius of DBSCAN", kClusterList},
      {"dbscan_min_molecules", "Fewest molecules in that radius", kClusterList},
      {"log_likelihood_ratio", "Log likelihood, over random points", kGoodnessOfFit, kSigned},
      {"fit_p_value", "p-value of the fitted model", kGoodnessOfFit, kShare},
  });
}();
using EstimateName = Listed<kEstimateKinds>;

inline Estimate MakeEstimate(EstimateName name, const std::optional<Interval>& interval,
                             Origin origin, std::string unit = "") {
  return MakeEstimate(*name, interval, origin, std::move(unit));
}

// In the order in which results hold them.
inline constexpr auto kTableRoles = std::to_array<Named<TableRole>>({
    {"table", TableRole::kProduct},
    {"truth", TableRole::kTruth},
    {"proteins", TableRole::kTruth},
    {"dark_states", TableRole::kDetails},
    {"label", TableRole::kDetails},
    {"molecules", TableRole::kMolecules},
    {"localizations", TableRole::kLocalizations},
    {"region", TableRole::kRegion},
    {"density", TableRole::kDensity},
    {"cells", TableRole::kCells},
    {"bootstrap", TableRole::kDetails},
    {"membership", TableRole::kMembership},
    {"clusters", TableRole::kClusters},
    {"hulls", TableRole::kDetails},
    {"dbscan", TableRole::kDetails},
    {"models", TableRole::kModels},
    {"shortcuts", TableRole::kShortcuts},
    {"points", TableRole::kDetails},
    {"linking", TableRole::kDetails},
    {"linking_sites", TableRole::kDetails},
    {"linking_draws", TableRole::kDetails},
});
using TableName = Listed<kTableRoles>;

inline constexpr auto kCurveKinds = [] {
  using enum Group;
  return std::to_array<CurveKind>({
      {"drift", kTable, "Drift: its length, and its part along each axis",
       "From the mean position (nm)", "Frame"},
      {"drift_x", kTable, "Drift along x", "From the mean position (nm)", "Frame"},
      {"drift_y", kTable, "Drift along y", "From the mean position (nm)", "Frame"},
      {"drift_z", kTable, "Drift along z", "From the mean position (nm)", "Frame"},
      {"close_pairs", kBlinking, "Close pairs of localizations", "Weighted pairs per frame of lag",
       "Time apart (TIME)", true, true},
      {"activation", kBlinking, "New molecules, and the best exponential", "New molecules (RATE)",
       "Time since the first frame (TIME)"},
      {"residual_blinking", kBlinking, "Blinking left after correction",
       "Neighbours, relative to chance", "Time between molecules (TIME)", true},
      {"blink_counts", kBlinking, "Blinks per molecule", "Share of molecules with so many or more",
       "Blinks", false, true},
      {"lit_times", kBlinking, "Lit times", "Share of blinks this long or longer",
       "Time lit (TIME)", false, true},
      {"dark_times", kBlinking, "Dark times", "Share of gaps this long or longer",
       "Time dark (TIME)", true, true},
      {"site_counts", kMolecules, "Bursts on a spot, beside the control's",
       "Share of spots with so many or more", "Bursts", false, true},
      {"strength", kRandomness, "Clustering strength", "Neighbours relative to chance, less 1",
       "Radius (nm)"},
      {"neighbour_excess", kRandomness, "Neighbours beyond repeats on one spot",
       "Excess, in standard deviations of chance", "Size of cluster looked for (nm)"},
      {"K", kRandomness, "Ripley's K", "K(r) (nm²)"},
      {"L", kRandomness, "L function", "L(r) (nm)"},
      {"g", kRandomness, "Pair correlation", "g(r)"},
      {"F", kRandomness, "Empty space", "F(r)"},
      // On Windows and macOS, G.csv would be the same file as g.csv.
      {"G_nearest", kRandomness, "Nearest neighbours", "G(r)"},
      {"J", kRandomness, "J function", "J(r)"},
      {"mark", kRandomness, "Mark correlation of times", "Close in time, relative to chance"},
      {"A", kRandomness, "A function", "A(r)"},
      {"depth_profile", kRandomness, "Density by depth", "Relative to the mean", "z (nm)"},
      {"axial_pairs", kClusters, "Close neighbours, along z", "Share of the pairs, per nm",
       "Distance along z (nm)"},
      {"localization_pairs", kClusters, "Pair correlation of the localizations", "g(r)"},
      {"molecule_pairs", kClusters, "Pair correlation of the molecules",
       "g(r), with blinking removed"},
      {"fitted_K", kClusters, "Ripley's K", "K(r) − πr² (nm²)"},
      {"fitted_J", kClusters, "J function, which gives the unclustered share", "J(r)"},
      {"fitted_G", kClusters, "Nearest neighbours", "G(r)"},
      {"fitted_A", kClusters, "A function", "A(r), at a discount of 0.5"},
      {"model_pairs", kClusters, "The closest model, and the next", "g(r)"},
      {"cluster_diameters", kClusterList, "Diameters", "Clusters", "Diameter (nm)"},
      {"cluster_counts", kClusterList, "Molecules in a cluster", "Clusters", "Molecules"},
      {"cluster_areas", kClusterList, "Areas of the hulls", "Clusters", "Area (nm²)"},
      {"cluster_heights", kClusterList, "Heights", "Clusters", "Height (nm)"},
      {"cluster_volumes", kClusterList, "Volumes", "Clusters", "Volume (nm³)"},
      {"cluster_densities", kClusterList, "Densities within the hulls", "Clusters",
       "Molecules per µm²"},
      {"cluster_elongations", kClusterList, "Elongations", "Clusters", "Length over width"},
      {"cluster_distances", kClusterList, "Distances to the nearest cluster", "Clusters",
       "From centre to centre (nm)"},
      {"cluster_localizations", kClusterList, "Localizations in a cluster", "Clusters",
       "Localizations"},
      {"cluster_frames", kClusterList, "When the clusters were seen", "Clusters", "Mean frame"},
      {"cluster_frame_spreads", kClusterList, "Over how long they were seen", "Clusters",
       "Standard deviation of the frames"},
      {"protein_pairs", kClusters, "Pair correlation of the proteins", "g(r)"},
  });
}();
using CurveName = Listed<kCurveKinds>;

inline Curve MakeCurve(CurveName name, Table table, const Clock& clock = Clock(std::nullopt)) {
  return MakeCurve(*name, std::move(table), clock);
}

}  // namespace unblink
