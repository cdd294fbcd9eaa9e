#pragma once

#include "summary/pair_counts.h"

namespace unblink {

// The translation weights of all pairs, summed by Radii::IndexOf their distance.
Eigen::ArrayXd TranslationSums(const Pattern& pattern, const NeighborSearch& search,
                               const ObservedRegion& observed, const Radii& radii, LagRange lags,
                               Runner& runner);

}  // namespace unblink
