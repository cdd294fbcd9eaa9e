#include "analysis/declarations.h"

#include "analysis/named_models.h"
#include "analysis/shared_options.h"
#include "data/localizations.h"
#include "photophysics/fluorophore.h"
#include "summary/summary_functions.h"

namespace unblink {
namespace {

using namespace shared_options;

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
