#pragma once

#include <cstdint>
#include <vector>

#include "data/molecule.h"
#include "kinetics/close_pairs.h"
#include "kinetics/kinetics_fit.h"
#include "kinetics/known.h"
#include "linking/tally.h"
#include "stages/selection.h"
#include "unblink/analysis/meanings.h"

namespace unblink {

// Where each part of the blinking model comes from.
struct BlinkingOrigins {
  Origin rates = Origin::kFitted;
  Origin dark_states = Origin::kChosen;
  Origin miss_probability = Origin::kFitted;
  Origin precision_scale = Origin::kFitted;
  Origin noise_fraction = Origin::kFitted;
};

struct BlinkingSettings {
  Known known;
  BlinkingOrigins origins;  // Of what is known.
  bool links = true;        // If not, the fit stops at the moment estimate.
  std::uint64_t seed = 0;
};

// The label's model, and the molecules under it.
struct BlinkingFit {
  Known known;
  BlinkingOrigins origins;
  ClosePairs pairs;
  KineticsFit kinetics;
  double precision = 0;  // The typical error of one localization along one axis, in nm.
  bool is_linked = false;
  std::vector<Molecule> molecules;  // These two if it is linked.
  std::vector<Tally> samples;
};

// Fits the label to the close pairs, and then links. Throws DataError if nothing blinks.
BlinkingFit FitBlinking(const Quantities& table, const Selection& selection,
                        const BlinkingSettings& settings, Runner& runner);

}  // namespace unblink
