#pragma once

#include <cstdint>
#include <optional>

#include "colours/cross_summary.h"
#include "colours/offset_search.h"
#include "colours/partners.h"
#include "stages/colours/colour_rows.h"
#include "stages/colours/joint_clusters.h"

namespace unblink::colours {

struct ColourSettings {
  std::optional<Region> requested;
  RegionSettings region;
  bool is_offset_given = false;  // If not, the search may be narrowed to what the region allows.
  std::optional<int> simulations;
  CurveOrder order = CurveOrder::kExtremeRankLength;
  double strength_radius = 0;
  std::uint64_t seed = 0;
};

struct Registration {
  ChannelMap map;
  // The standard error of its shift along one axis. Empty if nothing tells the shift.
  std::optional<double> error;
  double searched = 0;  // The radius, in nm.
  std::optional<OffsetSearch> search;
  bool is_from_molecules = false;
  std::optional<Interval> shift_z;
};

struct ColourFinding {
  SharedField field;
  Registration registration;
  int simulations = 0;
  CrossSummary cross;
  double p_value = 1;  // Of the search and the envelope together.
  bool go_together = false;
  bool keep_apart = false;  // Both may hold, at different distances.
  PairFit pairs;
  Partners partners;
  JointClusters clusters;
};

// Registers the partner, tests the two for independence, and measures their pairs and clusters.
// Throws DataError if the region or its molecules are too few for that.
ColourFinding StudyColours(const Quantities& table, const Both<const PatternStudy*>& studies,
                           const Both<OwnClusters>& own, const RowFinding& rows,
                           const ColourSettings& settings, Runner& runner);

}  // namespace unblink::colours
