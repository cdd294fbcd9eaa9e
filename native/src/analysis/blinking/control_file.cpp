#include "analysis/blinking/control_file.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "analysis/blinking/settings.h"
#include "analysis/common/read_within_run.h"
#include "base/read_file.h"
#include "base/text.h"
#include "results/label_json.h"
#include "stages/field/drift_correction.h"
#include "stages/label/calibration.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

using Numbers = std::vector<double>;

// Reads the parameters of a file that a user may have edited, and refuses any that the linking
// could not work with.
class CheckedParameters {
 public:
  explicit CheckedParameters(LabelParameters parameters) : parameters_(std::move(parameters)) {}

  bool Has(std::string_view name) const { return parameters_.contains(name); }

  // A `count` of 0 allows any.
  Numbers List(std::string_view name, double lowest, double highest, std::size_t count = 0) const {
    const auto found = parameters_.find(name);
    if (found == parameters_.end()) throw DataError(Text("it is damaged: ", name, " is missing"));
    const Numbers& numbers = found->second;
    const auto is_allowed = [&](double number) { return number >= lowest && number <= highest; };
    if ((count > 0 && numbers.size() != count) || !std::ranges::all_of(numbers, is_allowed)) {
      throw DataError(Text("it is damaged: ", name, " must be ",
                           count > 0 ? Counted(count, "number") : "numbers", " from ", lowest,
                           " to ", highest));
    }
    return numbers;
  }

  double One(std::string_view name, double lowest, double highest) const {
    return List(name, lowest, highest, 1).front();
  }

 private:
  LabelParameters parameters_;
};

constexpr double kTiny = 1e-12;
constexpr double kNearlyOne = 1 - kTiny;
constexpr double kHuge = kLargestFrame;

TraceModel TracesFrom(const CheckedParameters& file) {
  const Numbers stays_lit = file.List("stays_lit", kTiny, kNearlyOne, 2);
  TraceModel traces{.stays_lit = {stays_lit[0], stays_lit[1]},
                    .bleach_chance = file.One("bleach_chance", kTiny, kNearlyOne),
                    .frailty = file.One("frailty", 0, 1)};
  traces.laser = {file.One("laser_step", kTiny, kHuge), file.List("laser_power", kTiny, 1e6)};
  const Numbers shares = file.List("dark_time_share", 0, 1);
  const Numbers means = file.List("dark_time_mean", kTiny, kHuge, shares.size());
  const Numbers follows = file.List("dark_time_follows_laser", 0, 1, shares.size());
  for (std::size_t i = 0; i < shares.size(); ++i)
    traces.dark_times.push_back({shares[i], means[i], follows[i] > 0});
  return traces;
}

Control ControlFrom(const CheckedParameters& file) {
  constexpr double kLargestShare = 0.45;  // Of each unusual kind of error, so that some are usual.
  Control control;
  LabelModel& label = control.label;
  label.kind = static_cast<LabelKind>(file.One("kind", 0, static_cast<int>(LabelKind::kPaint)));
  label.traces = TracesFrom(file);
  label.errors.shared = file.One("shared_error", 0, kHuge);
  const Numbers stray = file.List("stray_share", 0, kLargestShare, 2);
  const Numbers displaced = file.List("displaced_share", 0, kLargestShare, 2);
  for (std::size_t kind = 0; kind < 2; ++kind)
    label.errors.shares[kind] = SharesWith(stray[kind], displaced[kind]);
  constexpr double kFastest = 100;
  control.fluorophore = GivenFluorophore(file.One("bleach_rate", kTiny, kFastest),
                                         file.List("dark_rates", kTiny, kFastest),
                                         file.List("return_rates", kTiny, kFastest), 1);
  control.fluorophore.miss_probability = file.One("miss_probability", 0, kNearlyOne);
  if (file.Has("frame_rate")) control.frame_rate = file.One("frame_rate", kTiny, kHuge);
  control.frames = file.One("frames", 1, kHuge);
  control.precision = file.One("precision", kTiny, kHuge);
  control.crowding = file.One("crowding", 0, kMostCrowding);
  control.burst_counts = file.List("burst_counts", 0, kHuge);
  if (control.Molecules() < kFewestInControl)
    throw DataError("it is damaged: burst_counts holds too few molecules");
  return control;
}

Control ReadLabelFile(const std::filesystem::path& path, Runner& runner) {
  constexpr std::uint64_t kLargestBytes = 10'000'000;
  const std::string text = ReadFile(path, kLargestBytes, runner);
  try {
    return ControlFrom(CheckedParameters(ParseLabelJson(text)));
  } catch (const Error& error) {
    throw DataError(Text(PathText(path), ": ", error.what()));
  }
}

// The control's table is read as the sample's is, but whole.
Control LearnFromTable(const std::filesystem::path& path, const BlinkingOptions& options,
                       Runner& runner) {
  runner.BeginStage("Reading the control");
  Table table = ReadWithinRun(path, runner);
  TableOptions reading = options;
  if (Quantities(table,
                 {.pixel_size = options.pixel_size, .channel_column = options.channel_column})
          .channels()
          .count() < 2)
    reading.channel.reset();
  if (options.undrift) table = CorrectDrift(Quantities(table, reading), runner).table;
  const Quantities quantities(table, reading);
  const Selection selection = SelectRows(quantities, {}, RowUse::kBlinking, runner);
  const BlinkingFit fit =
      FitBlinking(quantities, selection, CalibrationOf(options.label, options.seed), runner);
  return MakeControl(quantities, selection.recording, fit, options.frame_rate);
}

void RequireSameImaging(const Control& control, const BlinkingOptions& options) {
  constexpr double kRoundedRate = 0.02;  // As between 30 and 29.97 or 30.3 frames per second.
  if (control.frame_rate && options.frame_rate &&
      std::abs(*options.frame_rate / *control.frame_rate - 1) > kRoundedRate) {
    throw DataError(Text("it was recorded at another frame rate: ", *control.frame_rate,
                         " Hz, and the table at ", *options.frame_rate,
                         " Hz. Blinks are counted in frames, so the two must agree"));
  }
  const bool is_paint = control.label.kind == LabelKind::kPaint;
  if (options.label != Label::kAuto && is_paint != (options.label == Label::kPaint)) {
    throw DataError(Text("it is of another label: ", InWords(control.label.kind),
                         ", and the table's is given as ", InWords(KindOf(options.label))));
  }
}

}  // namespace

Table TableOfControl(const Control& control) {
  const auto& [kind, traces, errors] = control.label;
  LabelParameters parameters = {
      {"kind", {static_cast<double>(kind)}},
      {"frames", {control.frames}},
      {"precision", {control.precision}},
      {"crowding", {control.crowding}},
      {"burst_counts", control.burst_counts},
      {"stays_lit", {traces.stays_lit[0], traces.stays_lit[1]}},
      {"bleach_chance", {traces.bleach_chance}},
      {"frailty", {traces.frailty}},
      {"laser_step", {traces.laser.step_length()}},
      {"laser_power", traces.laser.steps()},
      {"shared_error", {errors.shared}},
      {"stray_share", {errors.shares[0][kStray], errors.shares[1][kStray]}},
      {"displaced_share", {errors.shares[0][kDisplaced], errors.shares[1][kDisplaced]}},
      {"bleach_rate", {control.fluorophore.bleach_rate}},
      {"miss_probability", {control.fluorophore.miss_probability}},
  };
  if (control.frame_rate) parameters["frame_rate"] = {*control.frame_rate};
  for (const DarkTime& dark : traces.dark_times) {
    parameters["dark_time_share"].push_back(dark.share);
    parameters["dark_time_mean"].push_back(dark.mean);
    parameters["dark_time_follows_laser"].push_back(dark.follows_laser ? 1 : 0);
  }
  for (const DarkState& state : control.fluorophore.dark_states) {
    parameters["dark_rates"].push_back(state.entry_rate);
    parameters["return_rates"].push_back(state.return_rate);
  }
  return LabelTable(parameters);
}

std::optional<Control> ControlOf(const BlinkingOptions& options, Runner& runner) {
  if (!options.control) return std::nullopt;
  const std::filesystem::path path = PathOfText(*options.control);
  try {
    Control control = Lowercase(PathText(path.extension())) == ".json"
                          ? ReadLabelFile(path, runner)
                          : LearnFromTable(path, options, runner);
    RequireSameImaging(control, options);
    return control;
  } catch (const DataError& error) {
    throw DataError(Text("the control cannot be used: ", error.what()));
  }
}

}  // namespace unblink
