#pragma once

#include <optional>

#include "base/runner.h"
#include "geometry/neighbor_search.h"
#include "summary/observed_region.h"
#include "summary/radii.h"

namespace unblink {

enum class PairWeight : std::uint8_t { kTranslation, kIsotropic };

// As in spatstat: a pair across a sliver of the region must not outweigh all others.
constexpr double kLargestEdgeWeight = 100;

// Which pairs count, by the frames between them.
struct LagRange {
  Frame shortest = 0;
  Frame longest = kLargestFrame;

  bool is_everything() const { return shortest == 0 && longest == kLargestFrame; }
  bool Holds(Frame difference) const {
    const Frame lag = std::abs(difference);
    return std::min(lag - shortest, longest - lag) >= 0;
  }
};

// Near or far.
double CountPairs(const Pattern& pattern, LagRange lags);

// What K gains from each radius to the next: the edge-corrected pairs at such distances, scaled so
// that random points give the area of the annulus. Element 0 holds coincident points. NaN if no two
// points have a lag in the range. In three dimensions, the weight must be that of translation.
Eigen::ArrayXd KIncrements(const Pattern& pattern, const NeighborSearch& search,
                           const ObservedRegion& observed, const Radii& radii, PairWeight weight,
                           LagRange lags, Runner& runner);

// Half the width of the kernel for g: Stoyan's rule, as in spatstat, but well within `longest`.
inline double StoyanBandwidth(double intensity, double longest) {
  constexpr double kSpacings = 0.15;
  return std::min(kSpacings / std::sqrt(intensity), longest / 4);
}

// The pair correlation at `at`, smoothed by an Epanechnikov kernel of half-width `bandwidth`.
// `radii` must reach that far beyond `at`, in steps much shorter than it.
Eigen::ArrayXd SmoothPairCorrelation(const Eigen::ArrayXd& increments, const Radii& radii,
                                     const Eigen::ArrayXd& at, double bandwidth,
                                     int dimensions = 2);

}  // namespace unblink
