#include "analysis/declarations.h"

#include <limits>

#include "blinking/fluorophore.h"
#include "table/localizations.h"

namespace unblink {
namespace {

constexpr bool kBasic = false;
constexpr OptionRange kFrames{0, kLargestFrame};
constexpr OptionRange kLengths{0.01, 1e6};
constexpr OptionRange kPlaces{-kLargestLength, kLargestLength};
constexpr OptionRange kRates{1e-9, 1e6};

// Options that several analyses share differ only in their help.
OptionSpec FrameRate(const char* help) {
  return {"frame_rate", "Frame rate", "Hz", {1e-3, 1e6}, help, kBasic};
}
OptionSpec Window(const char* help) { return {"window", "Window", "nm", kPlaces, help}; }
OptionSpec LastFrame(const char* help) { return {"last_frame", "Last frame", "", kFrames, help}; }
OptionSpec NoiseFraction(const char* help) {
  return {"noise_fraction", "Noise fraction", "", {0, 0.95}, help};
}
OptionSpec StatedPrecision(const char* help) {
  return {"precision", "Precision", "nm", kLengths, help};
}
OptionSpec ActivationKind(const char* help) {
  return {.key = "activation",
          .label = "Activation",
          .help = help,
          .choices = {"auto", "exponential", "steady"}};
}
OptionSpec PixelSize() {
  return {"pixel_size", "Pixel size", "nm", kLengths,
          "The camera's pixel size, needed only for a table in pixels."};
}
OptionSpec MissProbability() {
  return {"miss_probability",
          "Miss probability",
          "",
          {0, 0.8},
          "The chance that a lit molecule is not localized in a frame."};
}
OptionSpec PrecisionScale() {
  return {"precision_scale",
          "Precision scale",
          "",
          {0.01, 100},
          "The true localization error divided by the uncertainty that the table states."};
}
OptionSpec Seed() {
  return {"seed",
          "Seed",
          "",
          {0, std::numeric_limits<int>::max()},
          "Starts the random numbers; the same seed gives the same result."};
}

void AddProteins(SimulateOptions& options, OptionFields& fields) {
  constexpr OptionRange kCounts{1, 1e7};
  fields.Add(options.layout, {.key = "layout",
                              .label = "Layout",
                              .help = "How the proteins are placed, unless positions are given.",
                              .advanced = kBasic,
                              .choices = {"random", "clusters", "fibers"}});
  fields.Add(options.molecules,
             {"molecules", "Molecules", "", kCounts,
              "How many proteins to place, unless positions are given.", kBasic});
  fields.Add(options.window,
             Window("The field that holds the proteins and the background; by default 4000 nm "
                    "square, or the box around the positions given."));
  fields.Add(options.clustered_fraction,
             {"clustered_fraction",
              "Clustered fraction",
              "",
              {0, 1},
              "The share of the proteins in clusters or on fibers; the rest lie at random."});
  fields.Add(options.molecules_per_cluster, {"molecules_per_cluster", "Molecules per cluster", "",
                                             kCounts, "The proteins in each cluster."});
  fields.Add(
      options.cluster_size,
      {"cluster_size", "Cluster size", "nm", kLengths,
       "The standard deviation of proteins around their cluster's centre, along each axis."});
  fields.Add(options.fibers, {"fibers", "Fibers", "", kCounts, "The number of straight fibers."});
  fields.Add(options.pixel_size, PixelSize());
}

}  // namespace

OptionFields FieldsOf(BlinkingOptions& options) {
  OptionFields fields;
  fields.Add(options.frame_rate,
             FrameRate("The camera's frames per second; without it, times are in frames."));
  fields.Add(options.pixel_size, PixelSize());
  fields.Add(options.window, Window("Analyse only the localizations in this rectangle."));
  fields.Add(options.first_frame,
             {"first_frame", "First frame", "", kFrames, "Leave out the frames before this one."});
  fields.Add(options.last_frame, LastFrame("Leave out the frames after this one."));
  fields.Add(options.background_window,
             {"background_window", "Background window", "nm", kPlaces,
              "A rectangle with no cell in it, from which to measure the background."});
  fields.Add(options.noise_fraction,
             NoiseFraction("The share of localizations that is background, if you know it."));
  fields.Add(options.dark_states, {"dark_states",
                                   "Dark states",
                                   "",
                                   {1, kMostDarkStates},
                                   "The number of dark states from which a molecule can return."});
  fields.Add(options.miss_probability, MissProbability());
  fields.Add(options.precision_scale, PrecisionScale());
  fields.Add(options.precision,
             StatedPrecision("The localization error along each axis, for a table that has no "
                             "uncertainty column."));
  fields.Add(options.activation,
             ActivationKind("When molecules first light up: as observed, falling off as under a "
                            "constant laser, or evenly over the recording."));
  fields.Add(options.seed, Seed());
  fields.Add(options.threads,
             {"threads",
              "Threads",
              "",
              {1, 1024},
              "How many processor cores to use; the result does not depend on it."});
  return fields;
}

OptionFields FieldsOf(KineticsOptions& options) {
  OptionFields fields = FieldsOf(static_cast<BlinkingOptions&>(options));
  fields.Add(options.quick,
             {.key = "quick",
              .label = "Quick",
              .help = "Fit only the close pairs, without linking: faster, with wider intervals.",
              .advanced = kBasic});
  return fields;
}

OptionFields FieldsOf(SimulateOptions& options) {
  OptionFields fields;
  AddProteins(options, fields);
  fields.Add(options.frame_rate, FrameRate("The camera's frames per second."));
  fields.Add(options.last_frame,
             LastFrame("Stop after this frame, and not only when all molecules have bleached."));
  fields.Add(options.activation,
             ActivationKind("When molecules first light up: at the activation rate (auto or "
                            "exponential), or evenly up to the last frame (steady)."));
  fields.Add(options.activation_rate, {"activation_rate", "Activation rate", "1/s", kRates,
                                       "The rate at which a molecule first lights up."});
  fields.Add(options.bleach_rate, {"bleach_rate", "Bleach rate", "1/s", kRates,
                                   "The rate at which a lit molecule bleaches for good."});
  fields.Add(options.dark_rates,
             {"dark_rates", "Dark rates", "1/s", kRates,
              "The rate at which a lit molecule enters each of one to three dark states."});
  fields.Add(options.return_rates, {"return_rates", "Return rates", "1/s", kRates,
                                    "The rate at which it returns from each dark state."});
  fields.Add(options.miss_probability, MissProbability());
  fields.Add(options.precision, StatedPrecision("The mean uncertainty that the table states."));
  fields.Add(options.precision_scale, PrecisionScale());
  OptionSpec noise = NoiseFraction("The share of localizations that is background.");
  noise.advanced = kBasic;
  fields.Add(options.noise_fraction, noise);
  fields.Add(options.seed, Seed());
  return fields;
}

OptionFields FieldsOf(ConvertOptions& options) {
  OptionFields fields;
  fields.Add(options.pixel_size, PixelSize());
  return fields;
}

}  // namespace unblink
