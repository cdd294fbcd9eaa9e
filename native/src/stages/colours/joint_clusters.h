// The clusters of either colour, with what they hold of both.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "colours/shared_clusters.h"
#include "stages/colours/shared_field.h"
#include "stages/listing/cluster_list.h"

namespace unblink::colours {

// What one colour shows by itself.
struct OwnClusters {
  bool is_clustered = false;
  std::optional<double> size;     // The standard deviation along one axis, if a model was fitted.
  std::vector<Cluster> clusters;  // In its own channel's coordinates.
};

struct JointCluster : ClusterPlace {
  Both<double> molecules{};
  Both<double> by_chance{};  // The mean count in the same place, a little way off.
  Both<bool> is_found_in{};  // Whether that colour shows it by itself.
  double shared_chance = NAN;
};

struct SharedOfOne : Sharing {
  Interval own;  // The mean count of its own colour in a shared cluster.
};

struct JointClusters {
  std::vector<JointCluster> clusters;
  Both<std::vector<std::uint32_t>> membership;  // From 1, and 0 for none.
  Both<std::optional<SharedOfOne>> sharing;     // Of that colour's clusters.
};

JointClusters JoinClusters(const SharedField& field, const Both<OwnClusters>& own,
                           const ChannelMap& map, Runner& runner);

}  // namespace unblink::colours
