#pragma once

#include <array>
#include <cstdint>

#include <Eigen/Core>

#include "photophysics/fluorophore.h"

namespace unblink {

// A function of the lag k = 1, 2, ...: the sum over i of weight[i] * ratio[i]^(k - 1).
struct GeometricSum {
  Eigen::Array4d weight;
  Eigen::Array4d ratio;

  double At(double lag) const { return (weight * ratio.pow(lag - 1)).sum(); }
  // The sum over `lag` and all later ones.
  double From(double lag) const { return (weight * ratio.pow(lag - 1) / (1 - ratio)).sum(); }
  // For the distribution of a gap: the chance that it is not shorter than `lag`, or never ends.
  double NotBefore(double lag) const { return 1 - From(1) + From(lag); }
};

// What came before a sighting. It tells when in its frame the molecule lit up, and so changes the
// chance of being seen in the next.
enum History : std::uint8_t { kFirstSighting, kAfterGap1, kAfterGap2, kAfterLongGap, kHistories };

inline History HistoryAfterGap(int gap) { return static_cast<History>(std::min(gap, 3)); }

// A fluorophore as a camera sees it, with the exact discretisation into frames. A sighting is a
// frame in which it is localized. Means are over the molecules that are seen at all.
struct SightingModel {
  explicit SightingModel(const Fluorophore& fluorophore);

  double seen_probability;  // Below 1 only when frames are missed.
  double mean_sightings;    // E[G]
  double mean_blinks;       // Runs of consecutive sightings.
  double mean_delay;        // Of a sighting after the molecule's first, in frames.
  double unbroken_triples;  // Of the pairs two frames apart, the share also seen between.
  GeometricSum pairs;       // c(k): pairs of sightings k frames apart, per molecule.
  std::array<GeometricSum, kHistories> gap;  // The chance that the next sighting is k frames on.
  GeometricSum gap_after_blink_start;        // The same, over all histories but kAfterGap1.

  // n_c: the mean number of other sightings of a sighting's molecule.
  double MeanPartners() const { return 2 * pairs.From(1) / mean_sightings; }
};

}  // namespace unblink
