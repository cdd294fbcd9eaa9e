#include "analysis/simulation/label_presets.h"

namespace unblink {
namespace {

// Both presets are judgements of a usual experiment. This dye flickers, is dark for a minute
// between bursts, and bleaches after about six of those.
SimulateOptions Dstorm() {
  SimulateOptions dye;
  dye.frame_rate = 50;
  dye.last_frame = 30'000;
  dye.activation_rate = 0.015;
  dye.bleach_rate = 1.5;
  dye.dark_rates = {10, 8};
  dye.return_rates = {10, 0.015};
  dye.precision = 9;
  dye.bleach_variation = 0.5;
  dye.shared_error = 2;
  return dye;
}

// An imager binds for a third of a second, about fifteen times to each strand.
SimulateOptions Paint() {
  SimulateOptions strand;
  strand.frame_rate = 10;
  strand.last_frame = 20'000;
  strand.activation_rate = 0.008;
  strand.bleach_rate = 0.003;
  strand.dark_rates = {3};
  strand.return_rates = {0.008};
  strand.precision = 5;
  strand.shared_error = 2;
  strand.sticking = 0.5;
  return strand;
}

}  // namespace

SimulateOptions WithLabelPresets(SimulateOptions options) {
  if (options.label != Label::kDstorm && options.label != Label::kPaint) return options;
  const SimulateOptions defaults;
  const SimulateOptions usual = options.label == Label::kDstorm ? Dstorm() : Paint();
  const auto fill = [&](auto... members) {
    ((options.*members = options.*members == defaults.*members ? usual.*members : options.*members),
     ...);
  };
  using Options = SimulateOptions;
  fill(&Options::frame_rate, &Options::last_frame, &Options::activation_rate, &Options::bleach_rate,
       &Options::precision, &Options::bleach_variation, &Options::shared_error, &Options::sticking);
  // These two lists must pair up.
  if (options.dark_rates == defaults.dark_rates && options.return_rates == defaults.return_rates)
    fill(&Options::dark_rates, &Options::return_rates);
  return options;
}

}  // namespace unblink
