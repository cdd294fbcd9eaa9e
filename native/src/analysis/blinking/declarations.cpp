#include "analysis/blinking/declarations.h"

#include "analysis/common/shared_options.h"
#include "photophysics/fluorophore.h"

namespace unblink {

using namespace shared_options;

namespace {

constexpr const char* kLabelHelp =
    "What blinks: a PALM protein, a dSTORM dye or DNA-PAINT; auto chooses from the table.";

}  // namespace

BoundOptions Bind(CalibrateOptions& options) {
  BoundOptions bound = Bind(static_cast<CommonOptions&>(options));
  AddLabel(options.label, kLabelHelp, bound);
  return bound;
}

BoundOptions Bind(BlinkingOptions& options) {
  BoundOptions bound = Bind(static_cast<CommonOptions&>(options));
  AddLabel(options.label, kLabelHelp, bound);
  bound.Add(options.control,
            {.key = "control",
             .label = "Control",
             .help = "A table of sparse single molecules with the same label and imaging, or the "
                     "label.json that calibrate saved from one. It tells oligomers from blinking.",
             .advanced = kBasic,
             .kind = OptionKind::kInputFile});
  bound.Add(options.detection_efficiency,
            {"detection_efficiency",
             "Detection efficiency",
             "",
             {0.1, 1},
             "With a control: the share of the proteins that is labelled and seen."});
  bound.Add(options.noise_fraction,
            NoiseFraction("The share of localizations that is background, if you know it."));
  bound.Add(options.dark_states, {"dark_states",
                                  "Dark states",
                                  "",
                                  {1, kMostDarkStates},
                                  "The number of dark states from which a molecule can return."});
  bound.Add(options.miss_probability, MissProbability());
  bound.Add(options.precision_scale, PrecisionScale());
  bound.Add(options.precision,
            StatedPrecision("The localization error along each axis, for a table that has no "
                            "uncertainty column."));
  AddActivation(options.activation,
                "When molecules first light up: as observed, falling off as under a "
                "constant laser, or evenly over the recording.",
                bound);
  bound.Add(
      options.bleach_rate,
      {"bleach_rate", "Bleach rate", "", kRates,
       "With the next two, fixes the blinking. Per second, or per frame with no frame rate."});
  bound.Add(options.dark_rates, {"dark_rates", "Dark rates", "", kRates,
                                 "Fixes the rate into each of one to three dark states."});
  bound.Add(options.return_rates,
            {"return_rates", "Return rates", "", kRates, "Fixes the rate out of each."});
  return bound;
}

BoundOptions Bind(KineticsOptions& options) {
  BoundOptions bound = Bind(static_cast<BlinkingOptions&>(options));
  bound.Add(options.quick,
            {.key = "quick",
             .label = "Quick",
             .help = "Fit only the close pairs, without linking: faster, with wider intervals.",
             .advanced = kBasic});
  return bound;
}

}  // namespace unblink
