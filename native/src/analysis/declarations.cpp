#include "analysis/declarations.h"

#include <limits>

#include "analysis/named_models.h"
#include "blinking/fluorophore.h"
#include "summary/summary_functions.h"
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

OptionSpec Roi(const char* help) { return {"roi", "Region (ROI)", "", {}, help, kBasic}; }
OptionSpec RoiPixelSize() {
  return {"roi_pixel_size", "ROI pixel size", "nm", kLengths,
          "The pixel size of the image on which regions were drawn; by default the camera's for "
          "ImageJ files, and 1 for GeoJSON."};
}
OptionSpec ClusteredFraction(double least, const char* help) {
  return {"clustered_fraction", "Clustered fraction", "", {least, 1}, help};
}
OptionSpec MoleculesPerCluster(const char* help) {
  return {"molecules_per_cluster", "Molecules per cluster", "", {0.01, 1e7}, help};
}
OptionSpec ClusterSize(const char* help) {
  return {"cluster_size", "Cluster size", "nm", kLengths, help};
}
OptionSpec Smoothness() {
  return {"smoothness",
          "Smoothness",
          "",
          {-0.49, 100},
          "For variance-gamma: from a sharp peak to nearly Gaussian. By default -0.25, which gives "
          "an exponential pair correlation."};
}
std::vector<std::string> WithModels(std::vector<std::string> names) {
  for (const NamedModel& model : kNamedModels) names.emplace_back(model.name);
  return names;
}
OptionSpec Appearances(const char* help) {
  return {"appearances", "Appearances", "", {0.01, 1e4}, help};
}
OptionSpec Simulations(double least, const char* help) {
  return {"simulations", "Simulations", "", {least, 1e5}, help};
}
OptionSpec Functions(const char* help, bool advanced = true) {
  return {"functions",
          "Functions",
          "",
          {},
          help,
          advanced,
          {kSummaryNames.begin(), kSummaryNames.end()}};
}
OptionSpec DensityScale() {
  return {"density_scale",
          "Density scale",
          "nm",
          {10, 1e6},
          "Allow for a density that varies over this distance or more; take ten times the cluster "
          "size or so."};
}
OptionSpec MaxR() {
  return {"max_r", "Largest distance", "nm", kLengths, "The largest distance to look at."};
}
OptionSpec WholeField() {
  return {"whole_field",
          "Whole field",
          "",
          {},
          "With no region given, use the box around the data and do not look for cells."};
}

OptionSpec Name(const char* key, const char* label, const char* help, bool advanced = true) {
  return {
      .key = key, .label = label, .help = help, .advanced = advanced, .kind = OptionKind::kText};
}
OptionSpec Unit(const char* key, const char* label, const char* help) {
  return {.key = key, .label = label, .help = help, .choices = {"auto", "nm", "um", "px"}};
}

void AddTableFields(TableOptions& options, OptionFields& fields) {
  fields.Add(options.channel, Name("channel", "Channel",
                                   "Which channel to take, if the table has several.", kBasic));
  fields.Add(options.pixel_size, PixelSize());
  fields.Add(options.x_column,
             Name("x_column", "Column of x", "The header or number of the column that holds x."));
  fields.Add(options.y_column,
             Name("y_column", "Column of y", "The header or number of the column that holds y."));
  fields.Add(options.z_column,
             Name("z_column", "Column of z", "The column that holds z, or none."));
  fields.Add(options.frame_column,
             Name("frame_column", "Column of frames", "The column that holds the frame, or none."));
  fields.Add(options.uncertainty_column,
             Name("uncertainty_column", "Column of uncertainty",
                  "The column that holds the localization error along one axis, or none. Never "
                  "the width of the spot."));
  fields.Add(options.channel_column,
             Name("channel_column", "Column of channels",
                  "The column that holds the channel, or none to pool all channels."));
  fields.Add(options.position_unit,
             Unit("position_unit", "Unit of positions",
                  "The unit of x and y, and of other lengths that state none."));
  fields.Add(options.uncertainty_unit,
             Unit("uncertainty_unit", "Unit of uncertainty", "The unit of the uncertainty."));
  // Few tables need the columns and units, so they end every form.
  fields.KeepLast(8);
}

OptionFields CommonFields(CommonOptions& options) {
  OptionFields fields;
  fields.Add(options.frame_rate,
             FrameRate("The camera's frames per second; without it, times are in frames."));
  AddTableFields(options, fields);
  fields.Add(options.window, Window("Analyse only the localizations in this rectangle."));
  fields.Add(options.roi,
             Roi("Analyse only those in this ImageJ .roi, RoiSet.zip or GeoJSON file."));
  fields.Add(options.roi_pixel_size, RoiPixelSize());
  fields.Add(options.first_frame,
             {"first_frame", "First frame", "", kFrames, "Leave out the frames before this one."});
  fields.Add(options.last_frame, LastFrame("Leave out the frames after this one."));
  fields.Add(options.background_window,
             {"background_window", "Background window", "nm", kPlaces,
              "A rectangle with no cell in it, from which to measure the background."});
  fields.Add(options.background_roi,
             {"background_roi",
              "Background ROI",
              "",
              {},
              "A region with no cell in it, from which to measure the background."});
  fields.Add(options.seed, Seed());
  fields.Add(options.threads,
             {"threads",
              "Threads",
              "",
              {1, 1024},
              "How many processor cores to use; the result does not depend on it."});
  return fields;
}

OptionFields PatternFields(PatternOptions& options) {
  OptionFields fields = FieldsOf(static_cast<BlinkingOptions&>(options));
  fields.Add(options.rows, {.key = "rows",
                            .label = "Rows",
                            .help = "What the rows are: as the table shows, localizations whose "
                                    "frames are to be ignored, or molecules.",
                            .choices = {"auto", "positions", "molecules"}});
  fields.Add(options.whole_field, WholeField());
  fields.Add(options.max_r, MaxR());
  fields.Add(options.envelope,
             {.key = "envelope",
              .label = "Envelope",
              .help = "How global envelopes order curves: by extreme rank length, or by rank.",
              .choices = {"erl", "rank"}});
  return fields;
}

void AddFormFields(ModelForm& form, OptionFields& fields) {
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

void AddGenerations(SimulateOptions& options, OptionFields& fields) {
  fields.Add(options.generations, {"generations",
                                   "Generations",
                                   "",
                                   {0, 100},
                                   "For iterated: how many generations follow the first; by "
                                   "default so many that the pattern no longer changes."});
  fields.Add(options.offspring,
             {"offspring",
              "Offspring",
              "",
              {0, 1e3},
              "For iterated: each point's mean number of offspring, by generation."});
  fields.Add(options.offspring_spread,
             {"offspring_spread", "Offspring spread", "nm", kLengths,
              "For iterated: their standard deviation around the parent, by generation."});
  fields.Add(options.offspring_variation,
             {"offspring_variation",
              "Offspring variation",
              "",
              {0, 5},
              "For iterated: how much that mean varies between parents, relative to itself."});
  fields.Add(options.survival,
             {"survival",
              "Survival",
              "",
              {0, 1},
              "For iterated: the chance that an offspring is kept, by generation."});
  fields.Add(options.retention,
             {"retention",
              "Retention",
              "",
              {0, 1},
              "For iterated: the chance that a parent stays on, by generation."});
  fields.Add(
      options.newcomers,
      {"newcomers",
       "Newcomers",
       "",
       {0, 1e6},
       "For iterated: points added anew, as a multiple of the first generation, by generation."});
  fields.Add(options.scattering, {.key = "scattering",
                                  .label = "Scattering",
                                  .help = "For iterated: whether the first generation and the "
                                          "newcomers lie at random, keep apart or attract.",
                                  .choices = {"poisson", "determinantal", "permanental"}});
  fields.Add(options.scattering_range,
             {"scattering_range", "Scattering range", "nm", kLengths,
              "For iterated: the range of that repulsion or attraction."});
}

OptionFields ModelFields(ClusterModelOptions& options) {
  OptionFields fields = PatternFields(options);
  fields.Add(options.model,
             {.key = "model",
              .label = "Model",
              .help = "The clusters' shape: Gaussian (thomas), a disc (matern), one with longer "
                      "tails or two scales, or none but repulsion (determinantal).",
              .advanced = kBasic,
              .choices = WithModels({})});
  fields.Add(options.bootstrap, {"bootstrap",
                                 "Bootstrap samples",
                                 "",
                                 {0, 1e5},
                                 "How many simulations give the clusters' intervals; 0 for none."});
  fields.Add(
      options.cluster_density,
      {"cluster_density", "Cluster density", "1/nm^2", {1e-15, 1}, "Fix the clusters per area."});
  fields.Add(options.molecules_per_cluster,
             MoleculesPerCluster("Fix the mean number of molecules in a cluster."));
  fields.Add(options.cluster_size, ClusterSize("Fix the cluster size."));
  fields.Add(options.clustered_fraction,
             ClusteredFraction(0.001, "Fix the share of the molecules that is in clusters."));
  fields.Add(
      options.appearances,
      Appearances("Fix the mean number of localizations per molecule, in a table with no frames."));
  AddFormFields(options, fields);
  fields.Add(
      options.contrast,
      {.key = "contrast",
       .label = "Contrast",
       .help = "What the fit goes by. With g or K alone, the unclustered share must be given.",
       .choices = {"pairs-and-j", "g", "k", "a", "likelihood"}});
  return fields;
}

void AddProteins(SimulateOptions& options, OptionFields& fields) {
  constexpr OptionRange kCounts{1, 1e7};
  fields.Add(options.layout, {.key = "layout",
                              .label = "Layout",
                              .help = "How the proteins are placed, unless positions are given.",
                              .advanced = kBasic,
                              .choices = WithModels({"random", "clusters", "fibers", "iterated"})});
  fields.Add(options.molecules,
             {"molecules", "Molecules", "", kCounts,
              "How many proteins to place, unless positions are given.", kBasic});
  fields.Add(options.window,
             Window("The field that holds the proteins and the background; by default 4000 nm "
                    "square, or the box around the positions given."));
  fields.Add(options.roi, Roi("A region that holds the proteins and the background."));
  fields.Add(options.roi_pixel_size, RoiPixelSize());
  fields.Add(options.clustered_fraction,
             ClusteredFraction(
                 0, "The share of the proteins in clusters or on fibers; the rest lie at random."));
  fields.Add(options.molecules_per_cluster,
             MoleculesPerCluster("The mean number of proteins in a cluster."));
  fields.Add(options.cluster_size,
             ClusterSize("The standard deviation of proteins around their cluster's centre along "
                         "each axis, or the size of the model that is the layout."));
  AddFormFields(options, fields);
  fields.Add(options.fibers, {"fibers", "Fibers", "", kCounts, "The number of straight fibers."});
  AddGenerations(options, fields);
  fields.Add(options.pixel_size, PixelSize());
}

}  // namespace

OptionFields FieldsOf(TableOptions& options) {
  OptionFields fields;
  AddTableFields(options, fields);
  return fields;
}

OptionFields FieldsOf(BlinkingOptions& options) {
  OptionFields fields = CommonFields(options);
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
  fields.Add(
      options.bleach_rate,
      {"bleach_rate", "Bleach rate", "", kRates,
       "With the next two, fixes the blinking. Per second, or per frame with no frame rate."});
  fields.Add(options.dark_rates, {"dark_rates", "Dark rates", "", kRates,
                                  "Fixes the rate into each of one to three dark states."});
  fields.Add(options.return_rates,
             {"return_rates", "Return rates", "", kRates, "Fixes the rate out of each."});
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

OptionFields FieldsOf(SummaryOptions& options) {
  OptionFields fields = CommonFields(options);
  fields.Add(options.functions, Functions("Which curves to estimate.", kBasic));
  fields.Add(options.max_r, MaxR());
  fields.Add(options.whole_field, WholeField());
  fields.Add(options.correction, {.key = "correction",
                                  .label = "Edge correction",
                                  .help = "For K, L, g and mark; the last two take translation for "
                                          "border. F, G, J and A always use border.",
                                  .choices = {"translation", "isotropic", "border"}});
  fields.Add(options.bandwidth, {"bandwidth", "Bandwidth", "nm", kLengths,
                                 "Half the width over which g and mark are smoothed."});
  fields.Add(options.time_lag,
             {"time_lag", "Time lag", "", kFrames,
              "What mark counts as close in time, in seconds or frames; by default 25 frames."});
  fields.Add(options.discount,
             {"discount",
              "Discount",
              "",
              {0, 0.999},
              "A is the mean of this number to the power of a point's neighbour count."});
  fields.Add(options.density_scale, DensityScale());
  return fields;
}

OptionFields FieldsOf(ClustersOptions& options) {
  OptionFields fields = ModelFields(options);
  fields.Add(options.simulations,
             Simulations(0, "How many simulations test the fitted model; 0 for no test."));
  fields.Add(options.functions, Functions("The curves on which that test rests, together."));
  return fields;
}

OptionFields FieldsOf(CompareOptions& options) {
  OptionFields fields = PatternFields(options);
  fields.Add(options.models, {.key = "models",
                              .label = "Models",
                              .help = "The models to compare.",
                              .advanced = kBasic,
                              .choices = WithModels({})});
  fields.Add(options.simulations, Simulations(19, "How many simulations test each model."));
  fields.Add(options.smoothness, Smoothness());
  return fields;
}

OptionFields FieldsOf(TestCsrOptions& options) {
  OptionFields fields = PatternFields(options);
  fields.Add(options.simulations,
             Simulations(19, "How many random patterns the data are compared with."));
  fields.Add(options.functions, Functions("The curves on which the test rests, together."));
  fields.Add(options.points, {.key = "points",
                              .label = "Points tested",
                              .help = "Compare the corrected molecules, or the localizations with "
                                      "simulated blinking and background.",
                              .choices = {"molecules", "localizations"}});
  fields.Add(options.density_scale, DensityScale());
  return fields;
}

OptionFields FieldsOf(AnalyzeOptions& options) {
  OptionFields fields = ModelFields(options);
  fields.Add(options.simulations,
             Simulations(19,
                         "How many simulations test randomness, and how many the fitted model. "
                         "If unset 499, or 199 for over 30,000 points."));
  fields.Add(options.functions,
             Functions("The curves on which the test of randomness rests, together."));
  fields.Add(options.skip_comparison, {.key = "skip_comparison",
                                       .label = "Skip comparison",
                                       .help = "Save time by not comparing cluster shapes."});
  return fields;
}

OptionFields FieldsOf(SimulateOptions& options) {
  OptionFields fields;
  AddProteins(options, fields);
  fields.Add(options.appearances,
             Appearances("In place of blinking, show each protein a Poisson number of times with "
                         "this mean, and write no frames; all proteins are then in clusters."));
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
  OptionFields fields = FieldsOf(static_cast<TableOptions&>(options));
  fields.Add(options.numbers_only,
             {.key = "numbers_only",
              .label = "Numbers only",
              .help = "Leave out text and number the channels, so that ThunderSTORM can import it.",
              .advanced = kBasic});
  return fields;
}

}  // namespace unblink
