#pragma once

#include <limits>

#include "analysis/named_models.h"
#include "analysis/option_fields.h"
#include "data/localizations.h"

// The options that simulations share with analyses. They differ only in their help.
namespace unblink::shared_options {

inline constexpr bool kBasic = false;
inline constexpr OptionRange kFrames{0, kLargestFrame};
inline constexpr OptionRange kLengths{0.01, 1e6};
inline constexpr OptionRange kPlaces{-kLargestLength, kLargestLength};
inline constexpr OptionRange kRates{1e-9, 1e6};

inline OptionSpec FrameRate(const char* help) {
  return {"frame_rate", "Frame rate", "Hz", {1e-3, 1e6}, help, kBasic};
}
inline OptionSpec Window(const char* help) { return {"window", "Window", "nm", kPlaces, help}; }
inline OptionSpec LastFrame(const char* help) {
  return {"last_frame", "Last frame", "", kFrames, help};
}
inline OptionSpec NoiseFraction(const char* help) {
  return {"noise_fraction", "Noise fraction", "", {0, 0.95}, help};
}
inline OptionSpec StatedPrecision(const char* help) {
  return {"precision", "Precision", "nm", kLengths, help};
}
inline OptionSpec ActivationKind(const char* help) {
  return {.key = "activation",
          .label = "Activation",
          .help = help,
          .choices = {"auto", "exponential", "steady"}};
}
inline OptionSpec PixelSize() {
  return {"pixel_size", "Pixel size", "nm", kLengths,
          "The camera's pixel size, needed only for a table in pixels."};
}
inline OptionSpec MissProbability() {
  return {"miss_probability",
          "Miss probability",
          "",
          {0, 0.8},
          "The chance that a lit molecule is not localized in a frame."};
}
inline OptionSpec PrecisionScale() {
  return {"precision_scale",
          "Precision scale",
          "",
          {0.01, 100},
          "The true localization error divided by the uncertainty that the table states."};
}
inline OptionSpec Seed() {
  return {"seed",
          "Seed",
          "",
          {0, std::numeric_limits<int>::max()},
          "Starts the random numbers; the same seed gives the same result."};
}
inline OptionSpec Roi(const char* help) { return {"roi", "Region (ROI)", "", {}, help, kBasic}; }
inline OptionSpec RoiPixelSize() {
  return {"roi_pixel_size", "ROI pixel size", "nm", kLengths,
          "The pixel size of the image on which regions were drawn; by default the camera's for "
          "ImageJ files, and 1 for GeoJSON."};
}
inline OptionSpec ClusteredFraction(double least, const char* help) {
  return {"clustered_fraction", "Clustered fraction", "", {least, 1}, help};
}
inline OptionSpec MoleculesPerCluster(const char* help) {
  return {"molecules_per_cluster", "Molecules per cluster", "", {0.01, 1e7}, help};
}
inline OptionSpec ClusterSize(const char* help) {
  return {"cluster_size", "Cluster size", "nm", kLengths, help};
}
inline OptionSpec Smoothness() {
  return {"smoothness",
          "Smoothness",
          "",
          {-0.49, 100},
          "For variance-gamma: from a sharp peak to nearly Gaussian. By default -0.25, which gives "
          "an exponential pair correlation."};
}
inline std::vector<std::string> WithModels(std::vector<std::string> names) {
  for (const NamedModel& model : kNamedModels) names.emplace_back(model.name);
  return names;
}
inline OptionSpec Appearances(const char* help) {
  return {"appearances", "Appearances", "", {0.01, 1e4}, help};
}

inline void AddFormFields(ModelForm& form, OptionFields& fields) {
  fields.Add(form.smoothness, Smoothness());
  fields.Add(form.halo_size, {"halo_size", "Halo size", "nm", kLengths,
                              "For gaussian-sum: the standard deviation of the wider part."});
  fields.Add(form.halo_fraction,
             {"halo_fraction",
              "Halo fraction",
              "",
              {0.001, 0.999},
              "For gaussian-sum: the share of a cluster's molecules in that part."});
  fields.Add(form.domain_size,
             {"domain_size", "Domain size", "nm", kLengths,
              "For nested: the standard deviation of clusters around their domain's centre."});
  fields.Add(form.clusters_per_domain, {"clusters_per_domain",
                                        "Clusters per domain",
                                        "",
                                        {0.01, 1e5},
                                        "For nested: the mean number of clusters in a domain."});
  fields.Add(form.exponent, {"exponent",
                             "Exponent",
                             "",
                             {0.05, 1.9},
                             "For power-law: how steeply the pair correlation falls. From 2 on, no "
                             "such process exists."});
}

}  // namespace unblink::shared_options
