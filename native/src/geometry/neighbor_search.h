#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "geometry/points.h"

namespace unblink {

// Finds the points near a place. Points lie in horizontal strips, each sorted by x, so memory
// follows the number of points and not the size of the field.
class NeighborSearch {
 public:
  // Searches are fastest for radii near `typical_radius`, and right for any.
  template <class Points>
  NeighborSearch(const Points& points, double typical_radius) {
    entries_.reserve(points.size());
    for (const Point& point : points) {
      entries_.push_back({point, static_cast<std::uint32_t>(entries_.size())});
    }
    SortIntoStrips(typical_radius);
  }

  // Calls visit(index, squared distance) for each point within `radius`, in a fixed order.
  template <class Visit>
  void ForEachWithin(const Point& centre, double radius, const Visit& visit) const {
    auto strip = std::ranges::lower_bound(strips_, centre.y - radius, {}, &Strip::highest_y);
    for (; strip != strips_.end() && strip->lowest_y <= centre.y + radius; ++strip) {
      const std::span<const Entry> row(entries_.data() + strip->begin, strip->size);
      auto entry = std::ranges::lower_bound(row, centre.x - radius, {},
                                            [](const Entry& e) { return e.point.x; });
      for (; entry != row.end() && entry->point.x <= centre.x + radius; ++entry) {
        const double squared = SquaredDistance(entry->point, centre);
        if (squared <= radius * radius) visit(entry->index, squared);
      }
    }
  }

 private:
  struct Entry {
    Point point;
    std::uint32_t index;
  };
  struct Strip {
    double lowest_y;
    double highest_y;
    std::size_t begin;
    std::size_t size;
  };

  void SortIntoStrips(double height);

  std::vector<Entry> entries_;
  std::vector<Strip> strips_;
};

}  // namespace unblink
