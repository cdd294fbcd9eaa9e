#pragma once

#include <cstdint>
#include <vector>

#include "stages/blinking_fit.h"

namespace unblink {

// What one point of a study stands for, or several together.
struct Sightings {
  double molecules = 0;
  double localizations = 0;
  double frames = 0;  // The sum of their frame numbers in the table, and that of the squares.
  double squared_frames = 0;

  void AddLocalization(double frame) { *this += {0, 1, frame, frame * frame}; }
  void operator+=(const Sightings& more) {
    molecules += more.molecules;
    localizations += more.localizations;
    frames += more.frames;
    squared_frames += more.squared_frames;
  }
};

// All that a study of clustering needs of linking, in any region within what was linked.
struct LinkedSites {
  struct ListedMolecule : Point {
    std::uint32_t site = 0;
    Sightings sightings;
  };

  std::vector<ListedMolecule> molecules;  // In the order of their ids.
  std::vector<DrawnMolecule> sites;
  Draws draws;  // The sites of each drawn partition.
  // These are as in PatternStudy.
  Frame distinct_lag = 0;
  double wide_repeats = 0;
  double usual_pieces = 0;
  Interval listed_share = Exactly(1);
};

LinkedSites LinkedSitesOf(const Recording& recording, const BlinkingFit& blinking);

// The molecules seen in a part of what was linked, given their number in all of it.
Interval MoleculesIn(const Region& part, const LinkedSites& linked, const Interval& in_all);

// A judgement, in pairs for each row. The scale of a merged table's errors is not known.
inline constexpr double kWideRepeatsOfMergedRows = 0.1;

// A merged row may hold strays from up to the distance of merging, and so lie farther from its
// molecule than its error says. This widens the errors for the test.
void AddErrorOfMerging(std::vector<DrawnMolecule>& sites);

}  // namespace unblink
