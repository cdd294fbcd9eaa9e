#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "fitting/membership.h"
#include "stages/observed_pattern.h"

namespace unblink {

struct Cluster {
  Point centre;
  double size = 0;  // The standard deviation along one axis, less the localization error.
  double molecules = 0;
  double confidence = 0;
  bool is_at_edge = false;
};

struct ClusterAssignment {
  Membership membership;
  std::vector<Cluster> clusters;
};

// Which molecule is in which cluster of a fitted model. Empty if they overlap too much to say.
std::optional<ClusterAssignment> AssignClusters(const ObservedPattern& molecules,
                                                const PointModel& model, std::uint64_t seed,
                                                Runner& runner);

}  // namespace unblink
