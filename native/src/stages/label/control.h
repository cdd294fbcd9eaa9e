#pragma once

#include <optional>
#include <vector>

#include "photophysics/label_model.h"

namespace unblink {

// What a table of sparse single molecules tells of their label. Times are in frames.
struct Control {
  LabelModel label;
  Fluorophore fluorophore;
  std::optional<double> frame_rate;
  double frames = 0;
  double precision = 0;  // The typical error of one localization along one axis, in nm.
  // The number of neighbours that a molecule has within the reach of its localizations.
  double crowding = 0;
  std::vector<double> burst_counts;  // The molecules with 1, 2, ... bursts.

  double Molecules() const;
};

// Judgements. With 200 molecules, the share of monomers is known to about 15 points. A tenth of a
// neighbour makes about one molecule in twenty look like a dimer.
inline constexpr double kFewestInControl = 20;
inline constexpr double kEnoughInControl = 200;
inline constexpr double kHarmlessCrowding = 0.1;
inline constexpr double kMostCrowding = 0.5;

}  // namespace unblink
