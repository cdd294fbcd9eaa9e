#pragma once

#include <cstdint>
#include <vector>

#include "fitting/membership.h"
#include "stages/pattern_study.h"

namespace unblink {

// Lengths are in nm. A measure that so few molecules do not have is NaN.
struct Cluster {
  Point centre;
  double size = 0;  // The standard deviation along one axis, less the localization error.
  double molecules = 0;
  double confidence = 0;
  bool is_at_edge = false;
  double diameter = 0;  // Of the circle around the centre that holds 95%, less that error too.
  Ring hull;
  double area = 0;        // Of the hull.
  double elongation = 0;  // The standard deviation along the longest axis, over the shortest.
  double nearest = 0;     // From centre to centre.
  Sightings sightings;
  // These three are for 3D.
  double z = 0;
  double size_z = 0;  // As `size`.
  double volume = 0;  // Of the ellipsoid that holds 95% of a Gaussian with these sizes.
};

struct ClusterList {
  Membership membership;
  std::vector<Cluster> clusters;
  // The model's clusters overlap too much to be told apart, and only patches are listed.
  bool clusters_overlap = false;
};

// Which molecule is in which cluster or patch. A wide fit that the data do not determine would
// gather random molecules, so then only patches are looked for.
ClusterList ListClusters(const PatternStudy& study, const PointModel& model, bool is_determined,
                         std::uint64_t seed, Runner& runner);

}  // namespace unblink
