// Cross K, L, g and G of two colours, and the envelope test of their independence.
#pragma once

#include <optional>
#include <span>

#include "colours/two_colours.h"
#include "numerics/statistics.h"
#include "summary/envelope.h"
#include "summary/observed_region.h"

namespace unblink::colours {

struct CrossCurve {
  Eigen::ArrayXd radii;
  Eigen::ArrayXd estimate;
  Eigen::ArrayXd expected;  // Of independent colours, with the same slow changes of density.
};

struct CrossSummary {
  CrossCurve k;
  Eigen::ArrayXd low;  // The global envelope of K. NaN where too few pairs are expected.
  Eigen::ArrayXd high;
  double p_value = 1;
  // The radius at which K lies farthest above the envelope, and below it, if it does.
  std::optional<double> together_at;
  std::optional<double> apart_at;
  CrossCurve pair_correlation;
  CrossCurve nearest_partner;  // From each molecule of the first colour.
  CrossCurve nearest_first;
  std::optional<Interval> strength;  // K over what is expected, less 1, if K reaches its radius.
};

struct CrossSettings {
  std::span<const Point> null_shifts;
  CurveOrder order = CurveOrder::kExtremeRankLength;
  double level = kUsualLevel;
  double strength_radius = 0;
};

// The curves reach to half of observed.longest(). The pairs from there on tell what slow changes
// of density give. Empty if those are too few.
std::optional<CrossSummary> SummarizeCross(const TwoColours& colours,
                                           const ObservedRegion& observed,
                                           const CrossSettings& settings, Runner& runner);

}  // namespace unblink::colours
