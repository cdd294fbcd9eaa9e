#pragma once

#include <limits>
#include <string>

#include "data/localizations.h"
#include "models/model_list.h"
#include "options/bound_options.h"
#include "unblink/analysis/blinking_options.h"

// The options that several analyses declare. They differ only in their help.
namespace unblink::shared_options {

inline constexpr bool kBasic = false;
inline constexpr OptionRange kFrames{0, kLargestFrame};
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
inline OptionSpec CountVariation(const char* help) {
  return {"count_variation", "Count variation", "", {0, 2}, help};
}
inline OptionSpec ClusterSize(const char* help) {
  return {"cluster_size", "Cluster size", "nm", kLengths, help};
}
inline OptionSpec MeanAppearances(const char* help) {
  return {"appearances", "Appearances", "", {0.01, 1e4}, help};
}

inline OptionSpec DensityScale(const char* help) {
  return {"density_scale", "Density scale", "nm", {0, 1e6}, help};
}
inline OptionSpec MaxR() {
  return {"max_r", "Largest distance", "nm", kLengths, "The largest distance to look at."};
}
inline OptionSpec WholeField() {
  return {"whole_field",
          "Whole field",
          "",
          {},
          "With no region given, use the box around the data and do not look for cells."};
}

inline void AddActivation(Activation& member, const char* help, BoundOptions& bound) {
  bound.Add(member, {.key = "activation", .label = "Activation", .help = help},
            {{"auto", Activation::kAuto},
             {"exponential", Activation::kExponential},
             {"steady", Activation::kSteady}});
}

inline void AddLabel(Label& member, const char* help, BoundOptions& bound) {
  bound.Add(member, {.key = "label", .label = "Label", .help = help, .advanced = kBasic},
            {{"auto", Label::kAuto},
             {"palm", Label::kPalm},
             {"dstorm", Label::kDstorm},
             {"paint", Label::kPaint}});
}

inline OptionSpec SpecOf(const FormOption& option) {
  return {std::string(option.key), std::string(option.label), option.is_length ? "nm" : "",
          option.range, std::string(option.help)};
}

// Those that only some model takes.
inline void AddForm(ModelForm& form, BoundOptions& bound) {
  for (const ListedModel& listed : ModelList()) {
    for (const FormOption& option : FormOptionsOf(listed.model))
      bound.Add(form.*option.member, SpecOf(option));
  }
}

}  // namespace unblink::shared_options
