#pragma once

#include <optional>

#include "geometry/neighbor_search.h"
#include "summary/observed_region.h"
#include "summary/radii.h"

namespace unblink {

enum class PairWeight : std::uint8_t { kTranslation, kIsotropic };

// Which pairs count, by the frames between them.
struct LagRange {
  Frame shortest = 0;
  Frame longest = kLargestFrame;

  bool is_everything() const { return shortest == 0 && longest == kLargestFrame; }
};

// What K gains from each radius to the next: the edge-corrected pairs at such distances, scaled so
// that random points give the ring's area. Element 0 holds coincident points. NaN if no two points
// have a lag in the range.
Eigen::ArrayXd KIncrements(const Pattern& pattern, const NeighborSearch& search,
                           const ObservedRegion& observed, const Radii& radii, PairWeight weight,
                           LagRange lags, Runner& runner);

// The pair correlation at `at`, smoothed by an Epanechnikov kernel of half-width `bandwidth`.
// `radii` must reach that far beyond `at`, in steps much shorter than it.
Eigen::ArrayXd SmoothPairCorrelation(const Eigen::ArrayXd& increments, const Radii& radii,
                                     const Eigen::ArrayXd& at, double bandwidth);

}  // namespace unblink
