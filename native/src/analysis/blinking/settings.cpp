#include "analysis/blinking/settings.h"

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

namespace unblink {
namespace {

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

BlinkingSettings BlinkingOf(const BlinkingOptions& options, const Invocation& invocation,
                            bool has_uncertainty) {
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
  Known known{.miss_probability = options.miss_probability,
              .precision_scale = has_uncertainty ? options.precision_scale : options.precision};
  if (options.dark_states) known.dark_states = static_cast<std::size_t>(*options.dark_states);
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
  return {.known = known, .origins = origins, .seed = static_cast<std::uint64_t>(options.seed)};
}

}  // namespace unblink
