#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "data/molecule.h"
#include "kinetics/close_pairs.h"
#include "kinetics/kinetics_fit.h"
#include "kinetics/known.h"
#include "kinetics/molecule_types.h"
#include "linking/tally.h"
#include "stages/label/label_choice.h"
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
  bool chooses_label = false;  // From the table, in place of the known one.
  std::optional<Control> control;
  double detection_efficiency = 1;
  std::optional<Interval> scale_of_bursts;  // Of the errors, if the rows were unmerged with it.
};

// The label's model, and the molecules under it.
struct BlinkingFit {
  Known known;
  BlinkingOrigins origins;
  ClosePairs pairs;
  KineticsFit kinetics;
  double precision = 0;  // The typical error of one localization along one axis, in nm.
  // Set if a background region disagrees with the background that was fitted without it.
  struct BackgroundDisagreement {
    double in_region = 0;  // Both are shares of the localizations analysed.
    double fitted = 0;
  };
  std::optional<BackgroundDisagreement> background_disagreement;
  bool is_linked = false;
  // All that follows is set only if it is linked.
  LabelModel label;
  std::vector<MoleculeType> types;  // Whose mean is the label's traces.
  Interval shared_error;
  Interval bleach_variation;
  std::vector<Molecule> molecules;
  std::vector<Tally> samples;
  Frame distinct_lag = 0;  // Molecules first seen so many frames apart are seldom pieces of one.
  SiteCount sites;
  std::optional<LabelEvidence> evidence;  // If the table was first linked as PALM, with no control.
  bool is_label_chosen = false;
  std::optional<Control> control;
};

// Fits the label to the close pairs, and then links. Throws DataError if nothing blinks.
BlinkingFit FitBlinking(const Quantities& table, const Selection& selection,
                        const BlinkingSettings& settings, Runner& runner);

}  // namespace unblink
