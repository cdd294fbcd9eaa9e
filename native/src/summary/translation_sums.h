#pragma once

#include <span>

#include "summary/pair_counts.h"

namespace unblink {

// The translation weights of all pairs, summed by Radii::IndexOf their distance.
Eigen::ArrayXd TranslationSums(const Pattern& pattern, const NeighborSearch& search,
                               const ObservedRegion& observed, const Radii& radii, LagRange lags,
                               Runner& runner);

// The same for the pairs of a point of `pattern` and one of `others`, up to the last radius. With
// `shifts`, there is a column for `others` moved by each. Their edges then differ, so only z is
// weighted.
Eigen::ArrayXXd CrossSums(const Pattern& pattern, const NeighborSearch& search,
                          const Pattern& others, std::span<const Point> shifts,
                          const ObservedRegion& observed, const Radii& radii, Runner& runner);

}  // namespace unblink
