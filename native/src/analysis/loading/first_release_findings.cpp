#include <algorithm>
#include <array>
#include <string>
#include <string_view>

#include "analysis/clustering/cluster_estimates.h"
#include "analysis/loading/first_release.h"
#include "analysis/loading/stored_options.h"
#include "models/model_list.h"

namespace unblink {
namespace {

// By words of its message, the first that match.
constexpr auto kCodesOfWarnings = std::to_array<Named<DiagnosticCode>>({
    {"The table cannot be analysed as it is", "cannot_analyse"},
    {"so pixel_size was not used", "pixel_size_unused"},
    {"A column was not carried", "column_not_carried"},
    {"The table already has a column", "column_renamed"},
    {"The table has no uncertainty column", "no_uncertainty"},
    {"These curves are of the rows as they are", "raw_rows"},
    {"The rows are already merged", "merged_rows"},
    {"infinite position, frame or uncertainty", "unusable_rows"},
    {"since positions are rounded", "coinciding_rows"},
    {"position as another", "duplicate_rows"},
    {"lying far outside the field", "far_positions"},
    {"with a frame far outside", "far_frames"},
    {"as a fiducial bead is", "beads"},
    {"with an uncertainty over", "failed_fits"},
    {"have been detected twice", "double_detections"},
    {"The sample seems to drift", "drift"},
    {"molecules in total are not given", "no_total"},
    {"(see the curve close_pairs)", "close_pairs_misfit"},
    {"(see the curve residual_blinking)", "residual_blinking"},
    {"too good to be true", "error_too_small"},
    {"Spots jump by", "spots_jump"},
    {"Spots scatter only", "uncertainty_overstated"},
    {"Molecules keep blinking", "long_lifetime"},
    {"The frames are crowded", "crowded_frames"},
    {"on the very spot of another", "shared_spots"},
    {"some molecules stay dark so long", "slow_return"},
    {"most lit frames seem to be missed", "most_frames_missed"},
    {"a dark state is hardly ever entered", "rare_dark_state"},
    {"hardly any molecule bleaches", "no_bleaching"},
    {"faster than the camera", "fast_blinking"},
    {"so the rates are rough", "few_molecules"},
    {"Most localizations stand alone", "lone_localizations"},
    {"Molecules are crowded in place", "crowded_molecules"},
    {"far more than one molecule would be", "bright_spot"},
    {"Cells seem to cover only part", "cell_outline"},
    {"Empty space that was never imaged", "empty_region"},
    {"the rank envelope has many ties", "rank_ties"},
    {"told apart: points group at", "one_scale"},
    {"told apart: repeated appearances", "scales_unclear"},
    {"told apart well", "clusters_within_error"},
    {"at a limit of the model for", "cluster_limit"},
    {"times as many points as the data", "intensity_misfit"},
    {"is a pair correlation alone", "share_assumed"},
    {"The clusters are too wide", "clusters_too_wide"},
    {"The region holds only about", "few_clusters"},
    {"The clusters have no intervals", "no_intervals"},
    {"bootstrap fits succeeded", "bootstrap_failures"},
    {"The clusters overlap too much", "clusters_overlap"},
    {"In the comparison, the size ended", "compared_size_limit"},
});

bool Holds(std::string_view text, std::string_view words) {
  return text.find(words) != std::string_view::npos;
}

DiagnosticCode CodeOf(const std::string& warning) {
  for (const auto& [words, code] : kCodesOfWarnings) {
    if (Holds(warning, words)) return code;
  }
  // The rest are notes on how the table was read or converted.
  return "reading";
}

Diagnostic DiagnosticOf(const Result& result, const std::string& warning) {
  const DiagnosticCode code = CodeOf(warning);
  Diagnostic diagnostic{std::string(code->name), code->weight, warning};
  for (const Estimate& estimate : result.estimates) {
    if (diagnostic.code == "cluster_limit" && estimate.group == Group::kClusters &&
        Holds(warning, estimate.name))
      diagnostic.estimates.push_back(estimate.name);
  }
  return diagnostic;
}

Origin OriginOf(const Result& result, const Estimate& estimate) {
  const std::string& name = estimate.name;
  if (result.analysis == "simulate") return Origin::kSimulated;
  if (!result.input) return Origin::kPooled;
  if (HasOption(result, name)) return Origin::kGiven;
  if (estimate.group == Group::kBlinking) {
    if (name == "precision" && HasOption(result, "precision_scale")) return Origin::kMeasured;
    const bool is_own =
        name.starts_with("precision") || name == "miss_probability" || name == "activation_rate";
    if (!is_own && HasOption(result, "dark_rates")) return Origin::kGiven;
    return name == "dark_states" ? Origin::kChosen : Origin::kFitted;
  }
  const bool has_background =
      HasOption(result, "background_window") || HasOption(result, "background_roi");
  if (name == "noise_fraction" && has_background) return Origin::kMeasured;
  return estimate.group == Group::kMolecules || estimate.group == Group::kClusters
             ? Origin::kFitted
             : Origin::kMeasured;
}

const ClusterModel& ModelUsed(const Result& result) {
  const std::string name = TextOption(result, result.analysis == "simulate" ? "layout" : "model");
  for (const ListedModel& listed : ModelList()) {
    if (listed.model.name == name) return listed.model;
  }
  return Thomas();
}

// The paragraph is kept as it was stored, and may already be in a paper.
void WarnOfWrongMethods(Result& result) {
  const auto warn = [&](std::string_view fault) {
    const DiagnosticCode code("earlier_methods");
    result.warnings.push_back(Text("The stored methods paragraph is wrong: ", fault, "."));
    result.diagnostics.push_back({std::string(code->name), code->weight, result.warnings.back()});
  };
  if (Holds(result.methods, "The rates were estimated") && HasOption(result, "dark_rates"))
    warn("the rates were given or pooled, and not estimated from this table");
  if (Holds(result.methods, "bootstrap samples") &&
      std::ranges::count(result.diagnostics, "no_intervals", &Diagnostic::code) > 0)
    warn("the clusters have no intervals");
}

}  // namespace

void DescribeFirstRelease(Result& result) {
  for (Estimate& estimate : result.estimates) {
    const EstimateKind kind = KindUnder(ModelUsed(result), estimate.name);
    estimate.label = kind.label;
    estimate.group = kind.group;
    estimate.scale = kind.scale;
    estimate.origin = OriginOf(result, estimate);
    estimate.usable = estimate.value.has_value();
  }
  for (const std::string& warning : result.warnings)
    result.diagnostics.push_back(DiagnosticOf(result, warning));
  WarnOfWrongMethods(result);
  ApplyDiagnostics(result);
}

}  // namespace unblink
