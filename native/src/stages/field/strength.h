#pragma once

#include <vector>

#include "stages/pattern_study.h"

namespace unblink {

// K(r) / (pi r^2) - 1: the neighbours within r, relative to chance. Losing molecules at random does
// not change it.
struct Strength {
  std::vector<double> radii;  // Around the one asked for, as far as the region is wide enough.
  std::vector<Interval> values;
  std::size_t asked = 0;  // The place of that radius. It may lie beyond the list.
  // The standard error that leftover repeats give it. More regions of that label do not lessen it.
  double repeat_error = 0;
  // The variance of the number of points in such a region, over its mean.
  double dispersion = 1;
};

// Pairs that could be one molecule are left out. Chance is taken from the pairs in a ring beyond
// the clusters, which slow changes of density raise just as much.
Strength MeasureStrength(const PatternStudy& study, double radius, Runner& runner);

}  // namespace unblink
