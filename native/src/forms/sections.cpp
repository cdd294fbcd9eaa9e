#include "forms/sections.h"

#include <algorithm>
#include <array>

#include "base/named.h"
#include "forms/colour_words.h"
#include "forms/columnar_words.h"
#include "forms/orientation_words.h"
#include "models/model_list.h"
#include "options/bound_options.h"
#include "table/columns/formats.h"

namespace unblink {
namespace {

// A model's own options go with the clusters.
constexpr std::string_view kClusters = "Clusters: values that you know";
constexpr auto kSections = std::to_array<Named<std::string_view>>({
    {"Region and frames", "window,z_range,whole_field,roi_pixel_size,first_frame,last_frame"},
    {"Background", "background_roi,background_window,noise_fraction,sticking"},
    {"Localization error", "precision,precision_scale,shared_error,axial_error_ratio"},
    {"Blinking: values that you know",
     "detection_efficiency,dark_states,miss_probability,activation,activation_rate,bleach_rate,"
     "dark_rates,return_rates,bleach_variation,laser_ramp,laser_period,appearances"},
    {"Clustering: what to look at",
     "rows,points,max_r,strength_radius,density_scale,functions,correction,bandwidth,time_lag,"
     "discount"},
    {kClusters,
     "cluster_size,cluster_size_z,molecules_per_cluster,count_variation,clustered_fraction,cluster_"
     "density,fibers,"
     "generations,offspring,offspring_spread,offspring_variation,survival,retention,newcomers,"
     "scattering,scattering_range"},
    kColumnarSection,
    kOrientationSection,
    kColourSection,
    {"Statistics and speed",
     "simulations,bootstrap,skip_comparison,envelope,contrast,no_prior,dbscan_radius,"
     "dbscan_min_molecules,seed,threads"},
    {"Reading the table",
     "pixel_size,x_column,y_column,z_column,frame_column,uncertainty_column,channel_column,"
     "position_unit,uncertainty_unit"},
});

std::string_view HeadingOf(std::string_view key) {
  for (const auto& [heading, keys] : kSections) {
    if (std::ranges::count(Items(keys), key) > 0) return heading;
  }
  return kClusters;
}

class Idleness {
 public:
  Idleness(const Analysis& analysis, const OptionValues& values)
      : analysis_(analysis), values_(values) {}

  // Empty if the analysis has no such option, or it is left to be found.
  std::string Value(const std::string& key) const {
    const auto spec = std::ranges::find(analysis_.options, key, &OptionSpec::key);
    if (spec == analysis_.options.end()) return "";
    const OptionValue& value = values_.contains(key) ? values_.at(key) : spec->default_value;
    const std::string text = std::holds_alternative<std::monostate>(value) ? "" : OptionText(value);
    return text == "auto" ? "" : text;
  }
  bool IsSet(const std::string& key) const { return !Value(key).empty(); }
  bool IsOfTwoColours() const { return analysis_.traits.subject == Group::kColocalization; }

  void Unless(bool applies, std::string_view keys) {
    if (applies) return;
    for (const std::string_view key : Items(keys)) {
      if (std::ranges::count(analysis_.options, key, &OptionSpec::key) > 0) idle.emplace_back(key);
    }
  }

  std::vector<std::string> idle;

 private:
  const Analysis& analysis_;
  const OptionValues& values_;
};

void FollowModel(Idleness& form) {
  const std::string chosen = form.Value("model") + form.Value("layout") + form.Value("models");
  const std::vector<std::string_view> names = Items(chosen);
  for (const ListedModel& listed : ModelList()) {
    const ClusterModel& model = listed.model;
    const bool is_chosen = std::ranges::count(names, model.name) > 0;
    for (const FormOption& option : FormOptionsOf(model)) form.Unless(is_chosen, option.key);
    if (!is_chosen) continue;
    form.Unless(model.traits.has_count_law, "count_variation");
    form.Unless(model.traits.has_clusters, "cluster_density,molecules_per_cluster");
  }
  if (!form.IsSet("layout")) return;
  form.Unless(chosen == "iterated",
              "generations,offspring,offspring_spread,offspring_variation,survival,retention,"
              "newcomers,scattering,scattering_range");
  form.Unless(chosen == "fibers", "fibers");
  form.Unless(chosen != "random" && chosen != "iterated", "cluster_size,clustered_fraction");
  form.Unless(chosen != "random" && chosen != "iterated" && chosen != "fibers",
              "molecules_per_cluster");
  form.Unless(!names.empty() &&
                  std::ranges::count(ModelList(), chosen,
                                     [](const auto& listed) { return listed.model.name; }) > 0,
              "count_variation");
}

// Whether the table has a column in this role. Empty if that is not known.
std::optional<bool> HasColumn(const Idleness& form, const std::optional<Format>& format, Role role,
                              const std::string& key) {
  if (form.IsSet(key)) return form.Value(key) != "none";
  return format ? std::optional(format->columns.contains(role)) : std::nullopt;
}

void FollowTable(const std::optional<Format>& format, Idleness& form) {
  const auto uncertainty = HasColumn(form, format, Role::kUncertainty, "uncertainty_column");
  form.Unless(uncertainty != true, "precision");
  form.Unless(uncertainty != false, "precision_scale,uncertainty_unit");
  const bool may_have_channels = HasColumn(form, format, Role::kChannel, "channel_column") != false;
  form.Unless(may_have_channels, "channel");
  form.Unless(may_have_channels || form.IsSet("partner"), "partner_channel");
  form.Unless(HasColumn(form, format, Role::kZ, "z_column") != false, "dimensions,z_range");
  const auto frames = HasColumn(form, format, Role::kFrame, "frame_column");
  form.Unless(frames != false, "first_frame,last_frame,time_lag");
  const std::string rows = form.Value("rows");
  const bool may_link = rows.empty() && frames != false;
  form.Unless(may_link, "label,dark_states,activation");
  form.Unless(may_link || form.IsOfTwoColours(), "detection_efficiency");
  form.Unless(rows != "molecules", "control,miss_probability,bleach_rate,dark_rates,return_rates");
  form.Unless(rows == "positions" || (rows.empty() && frames != true), "appearances,no_prior");
  form.Unless(may_link || rows == "molecules",
              "clustered_fraction,dbscan_radius,dbscan_min_molecules");
  form.Unless(form.IsSet("control") || form.IsOfTwoColours(), "detection_efficiency");
  form.Unless(!form.IsSet("control"),
              "dark_states,miss_probability,bleach_rate,dark_rates,return_rates");
}

}  // namespace

std::vector<FormSection> SectionsOf(const Analysis& analysis) {
  std::vector<FormSection> sections;
  for (const auto& [heading, listed] : kSections) {
    FormSection section{std::string(heading)};
    for (const OptionSpec& spec : analysis.options) {
      if (spec.advanced && HeadingOf(spec.key) == heading) section.keys.push_back(spec.key);
    }
    const std::vector<std::string_view> order = Items(listed);
    std::ranges::stable_sort(section.keys, {},
                             [&](const std::string& key) { return std::ranges::find(order, key); });
    if (!section.keys.empty()) sections.push_back(std::move(section));
  }
  return sections;
}

std::vector<std::string> IdleOptions(const Analysis& analysis, const OptionValues& values,
                                     const std::optional<std::vector<std::string>>& headers) {
  Idleness form(analysis, values);
  FollowModel(form);
  const bool has_roi = form.IsSet("roi") || form.IsSet("background_roi");
  form.Unless(has_roi, "roi_pixel_size");
  form.Unless(!form.IsSet("roi") && !form.IsSet("window"), "whole_field");
  const bool is_3d = form.Value("dimensions") == "3";
  form.Unless(is_3d, "cluster_size_z,axial_error_ratio");
  form.Unless(is_3d || !form.IsSet("layout"), "z_range");
  form.Unless(!is_3d, "correction,cluster_density,points");
  if (analysis.needs_table)
    FollowTable(headers ? std::optional(RecogniseFormat(*headers)) : std::nullopt, form);
  return std::move(form.idle);
}

}  // namespace unblink
