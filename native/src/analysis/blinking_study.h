#pragma once

#include <optional>
#include <vector>

#include "analysis/result_parts.h"
#include "analysis/selection.h"
#include "kinetics/close_pairs.h"
#include "linking/likelihood_fit.h"
#include "photophysics/activation.h"
#include "unblink/analysis/blinking_options.h"

namespace unblink {

// All that is learnt about the blinking in one table.
struct BlinkingStudy {
  Recording recording;
  std::optional<Region> region;  // As asked for.
  Known known;
  bool has_uncertainty = true;  // If not, the precision scale is the precision in nm.
  ClosePairs pairs;
  KineticsFit kinetics;
  bool is_linked = false;
  std::vector<Molecule> molecules;  // These two if it is linked.
  std::vector<Tally> samples;
  std::vector<Frame> births;  // Molecules' first frames, or all frames if it is not linked.
  ExponentialActivation activation;
  bool is_doubtful = false;  // A warning says that the model may not suit the data.

  // The typical error of one localization along one axis, in nm.
  double Precision() const { return kinetics.precision_scale.value * recording.median_uncertainty; }
};

// As given, or as a background region shows it for `count` localizations in `area`.
std::optional<Interval> KnownNoise(const Quantities& table, const BlinkingOptions& options,
                                   const Selection& selection, double area, double count);

enum class FitDepth : std::uint8_t { kMoments, kLikelihood };

// Fits the blinking, and adds its estimates, curves and warnings to `result`. Fills in the options
// that the table settles.
BlinkingStudy StudyBlinking(const Quantities& table, BlinkingOptions& options, FitDepth depth,
                            Result& result, Runner& runner);

}  // namespace unblink
