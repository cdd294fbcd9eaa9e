// Whether neighbours align more than any two molecules do.
#pragma once

#include <optional>

#include "numerics/statistics.h"
#include "stages/orientation/oriented_study.h"
#include "stages/orientation/resampling.h"

namespace unblink {

struct AlignmentSettings : MonteCarloSettings {
  double radius = 0;            // Of the strength. It is raised if it holds few pairs.
  std::optional<double> reach;  // If empty, a quarter of the window's longest side.
  bool checks_signs = false;    // Directions may really be axes.
};

// The alignment of some pairs is the correlation of their harmonics: Moran's I. It is 0 if they
// agree as well as any two molecules, and 1 if they are parallel.
struct AlignmentFinding {
  PValue p_value;           // From permuting the orientations.
  bool is_opposed = false;  // The nearest pairs that depart from chance agree less than others.
  // For annuli that widen by a constant factor, and for the discs within their outer edges.
  Eigen::ArrayXd distances;  // The mean of an annulus's pairs.
  Eigen::ArrayXd edges;
  TestedFunction in_annuli;
  TestedFunction in_discs;
  double radius = 0;
  Interval strength;  // Within the radius.
  // Where the alignment has fallen to half the strength. Empty if there is none to speak of, or it
  // does not fall so far.
  std::optional<Interval> range;
  bool reaches_beyond = false;       // It does not, or by the range's interval it may not.
  bool has_arbitrary_signs = false;  // Taken as axes, neighbours align far more.

  bool IsSignificant() const { return p_value.value <= 0.05; }
  bool IsAligned() const { return IsSignificant() && !is_opposed; }
};

// Throws DataError if there are too few pairs.
AlignmentFinding MeasureAlignment(const OrientedStudy& study, const AlignmentSettings& settings,
                                  Runner& runner);

}  // namespace unblink
