// The clustering strength within each radius, averaged over cells.
#pragma once

#include <vector>

#include <Eigen/Core>

#include "base/runner.h"
#include "batch/comparing/group_means.h"

namespace unblink {

// At the radii that every cell has. There are none if the runs have no such curve in common.
struct CellCurves {
  std::vector<double> radii;
  std::vector<Measure> strengths;  // One for each radius.
};

CellCurves CurvesOf(const Design& design, const std::vector<Run>& runs, const Measure& strength);

// The p-value that the two sides have one mean curve, by the studentized permutation test of Hahn
// (2012). Cells change sides within their day, and a cell on both sides swaps its two curves. If no
// day has both sides, whole days change sides. As much of the difference as leftover repeats
// could give is first taken off. NaN for an interaction, or with too few cells.
double TestCurves(const Design& design, const CellCurves& curves, const Comparison& comparison,
                  Runner& runner);

}  // namespace unblink
