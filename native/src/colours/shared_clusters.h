// Whether the clusters of one colour hold the other colour too.
#pragma once

#include <optional>
#include <vector>

#include "data/pattern.h"
#include "geometry/neighbor_search.h"
#include "geometry/region.h"
#include "numerics/statistics.h"

namespace unblink::colours {

// An upright cylinder around a cluster. Its height matters only among points with depths.
struct ClusterPlace : Point {
  double radius = 0;
  double z = 0;
  double half_height = 0;
};

// Counts the molecules of one colour in such places.
class PlaceCounter {
 public:
  // Both must outlive this.
  PlaceCounter(const Pattern& molecules, const Region& region, double typical_radius)
      : molecules_(molecules), region_(region), search_(molecules.points, typical_radius) {}

  // Calls visit(index, squared distance in the plane).
  template <class Visit>
  void ForEachIn(const ClusterPlace& place, const Visit& visit) const {
    search_.ForEachWithin(place, place.radius, [&](std::uint32_t i, double squared) {
      if (molecules_.depths.empty() ||
          std::abs(molecules_.depths[i] - place.z) <= place.half_height)
        visit(i, squared);
    });
  }
  int Count(const ClusterPlace& place) const;
  // In the same place, moved a little way off. Those that leave the region are left out.
  std::vector<int> CountsNearby(const ClusterPlace& place) const;

 private:
  const Pattern& molecules_;
  const Region& region_;
  NeighborSearch search_;
};

// The fewest molecules that the other colour must add on average, for a cluster to be shared.
inline constexpr double kFewestInShared = 3;

struct Sharing {
  Interval share;               // Of the clusters.
  Interval added;               // The other colour's mean count in a shared one, beyond chance.
  std::vector<double> chances;  // That each cluster is shared.
};

// A cluster's count of the other colour is what chance gives, and in a shared one a negative
// binomial number more. `nearby` are counts that chance gave, the other colour's own clusters
// included. The intervals are from the profile likelihood. Empty if there are too few of either.
std::optional<Sharing> FitSharing(const std::vector<int>& counts, const std::vector<int>& nearby);

}  // namespace unblink::colours
