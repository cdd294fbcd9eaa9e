#include "analysis/blinking/settings.h"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include "analysis/blinking/control_file.h"

namespace unblink {
namespace {

std::optional<double> KnownScale(const BlinkingOptions& options, bool has_uncertainty) {
  if (has_uncertainty && options.precision) {
    throw OptionError(
        "precision is for a table with no uncertainty column, and this one has one. To rescale "
        "that column, give precision_scale");
  }
  if (!has_uncertainty && options.precision_scale) {
    throw OptionError(
        "precision_scale rescales the uncertainty column, and this table has none. Give precision, "
        "in nm");
  }
  return has_uncertainty ? options.precision_scale : options.precision;
}

void UseControl(const BlinkingOptions& options, BlinkingSettings& settings, Runner& runner) {
  Known& known = settings.known;
  if (options.detection_efficiency && !options.control)
    throw OptionError("detection_efficiency is for the shares of oligomers, which need a control");
  if (options.control && (known.rates || known.dark_states || known.miss_probability)) {
    throw OptionError(
        "the control fixes the blinking, so given or pooled rates, dark_states and "
        "miss_probability "
        "cannot be used with it");
  }
  settings.control = ControlOf(options, runner);
  if (!settings.control) return;
  const Control& control = *settings.control;
  if (std::exchange(settings.chooses_label, false)) known.label = control.label.kind;
  known.control = control.label;
  known.rates = control.fluorophore;
  known.miss_probability = control.fluorophore.miss_probability;
  BlinkingOrigins& origins = settings.origins;
  origins.rates = origins.dark_states = origins.miss_probability = Origin::kGiven;
  settings.detection_efficiency = options.detection_efficiency.value_or(1);
}

}  // namespace

Fluorophore GivenFluorophore(double bleach_rate, const std::vector<double>& dark_rates,
                             const std::vector<double>& return_rates, double frame_rate) {
  if (dark_rates.size() != return_rates.size() || dark_rates.size() > kMostDarkStates) {
    throw OptionError(Text("dark_rates has ", Counted(dark_rates.size(), "value"),
                           " and return_rates has ", return_rates.size(),
                           "; they must have equally many, from 1 to ", kMostDarkStates));
  }
  Fluorophore fluorophore{bleach_rate / frame_rate};
  for (std::size_t i = 0; i < dark_rates.size(); ++i)
    fluorophore.dark_states.push_back({dark_rates[i] / frame_rate, return_rates[i] / frame_rate});
  return fluorophore;
}

std::optional<Fluorophore> KnownRates(const BlinkingOptions& options) {
  if (!options.bleach_rate && !options.dark_rates && !options.return_rates) return std::nullopt;
  if (!options.bleach_rate || !options.dark_rates || !options.return_rates)
    throw OptionError("bleach_rate, dark_rates and return_rates go together: give all or none");
  Fluorophore rates = GivenFluorophore(*options.bleach_rate, *options.dark_rates,
                                       *options.return_rates, options.frame_rate.value_or(1));
  if (options.dark_states && std::cmp_not_equal(*options.dark_states, rates.dark_states.size()))
    throw OptionError("dark_states differs from the number of dark_rates. Leave it out");
  const Eigen::VectorXd fastest = ParameterBounds(rates.dark_states.size(), {1, 1}).upper;
  if ((ToParameters(rates) - fastest).maxCoeff() > 1e-6) {
    throw OptionError(
        "the rates given are faster than the camera can show. If they are per second, give "
        "frame_rate");
  }
  return rates;
}

LabelKind KindOf(Label label) {
  if (label == Label::kDstorm) return LabelKind::kDstorm;
  return label == Label::kPaint ? LabelKind::kPaint : LabelKind::kPalm;
}

Label OptionOf(LabelKind kind) {
  if (kind == LabelKind::kDstorm) return Label::kDstorm;
  return kind == LabelKind::kPaint ? Label::kPaint : Label::kPalm;
}

std::string_view InWords(LabelKind kind) {
  if (kind == LabelKind::kDstorm) return "dSTORM";
  return kind == LabelKind::kPaint ? "DNA-PAINT" : "PALM";
}

BlinkingSettings CalibrationOf(Label label, int seed) {
  return {.known = {.label = KindOf(label), .are_monomers = true},
          .seed = static_cast<std::uint64_t>(seed),
          .chooses_label = label == Label::kAuto};
}

Known KnownOfBursts(const BlinkingOptions& options, bool has_uncertainty) {
  if (options.control || options.bleach_rate || options.dark_rates || options.return_rates ||
      options.dark_states || options.miss_probability) {
    throw OptionError(
        "a control, given or pooled rates, dark_states and miss_probability need unmerged rows, "
        "and "
        "this table is already merged");
  }
  return {.precision_scale = KnownScale(options, has_uncertainty), .label = KindOf(options.label)};
}

BlinkingSettings BlinkingOf(const BlinkingOptions& options, const Invocation& invocation,
                            bool has_uncertainty, Runner& runner) {
  Known known{.miss_probability = options.miss_probability,
              .precision_scale = KnownScale(options, has_uncertainty)};
  if (options.dark_states) known.dark_states = static_cast<std::size_t>(*options.dark_states);
  known.label = KindOf(options.label);
  known.rates = KnownRates(options);
  known.noise_fraction = options.noise_fraction;
  if (options.activation == Activation::kExponential)
    known.birth_profile = BirthProfile::kExponential;
  if (options.activation == Activation::kSteady) known.birth_profile = BirthProfile::kSteady;

  BlinkingOrigins origins;
  if (known.rates) origins.rates = origins.dark_states = invocation.OriginOf("bleach_rate");
  if (known.dark_states) origins.dark_states = Origin::kGiven;
  if (known.miss_probability) origins.miss_probability = invocation.OriginOf("miss_probability");
  if (known.precision_scale) origins.precision_scale = Origin::kGiven;
  BlinkingSettings settings{.known = known,
                            .origins = origins,
                            .seed = static_cast<std::uint64_t>(options.seed),
                            .chooses_label = options.label == Label::kAuto};
  UseControl(options, settings, runner);
  return settings;
}

}  // namespace unblink
