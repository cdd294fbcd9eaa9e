#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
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
      const Entry* const end = entries_.data() + strip->begin + strip->size;
      const Entry* entry = FirstFrom(*strip, centre.x - radius);
      for (; entry != end && entry->point.x <= centre.x + radius; ++entry) {
        const double squared = SquaredDistance(entry->point, centre);
        if (squared <= radius * radius) visit(entry->index, squared);
      }
    }
  }

  // Calls visit(index, other index, shift, squared distance) for pairs within `radius`. Over all
  // `place` below the number of points, each pair comes once.
  template <class Visit>
  void ForEachPairFrom(std::size_t place, double radius, const Visit& visit) const {
    const Entry& own = entries_[place];
    auto strip = std::ranges::upper_bound(strips_, place, {}, &Strip::begin) - 1;
    for (; strip != strips_.end() && strip->lowest_y <= own.point.y + radius; ++strip) {
      const Entry* const end = entries_.data() + strip->begin + strip->size;
      const Entry* entry =
          strip->begin <= place ? &own + 1 : FirstFrom(*strip, own.point.x - radius);
      for (; entry != end && entry->point.x <= own.point.x + radius; ++entry) {
        const Point shift{entry->point.x - own.point.x, entry->point.y - own.point.y};
        const double squared = shift.x * shift.x + shift.y * shift.y;
        if (squared <= radius * radius) visit(own.index, entry->index, shift, squared);
      }
    }
  }

  // To the nearest point other than `skipped`, if one lies within `limit`.
  std::optional<double> NearestDistance(const Point& centre, double limit,
                                        std::optional<std::size_t> skipped = {}) const;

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
  const Entry* FirstFrom(const Strip& strip, double x) const {
    const Entry* const first = entries_.data() + strip.begin;
    return std::partition_point(first, first + strip.size,
                                [x](const Entry& e) { return e.point.x < x; });
  }

  std::vector<Entry> entries_;
  std::vector<Strip> strips_;
};

// A typical radius that serves both for nearest neighbours and for all pairs up to `longest`.
inline double StripHeight(std::size_t points, double area, double longest) {
  return std::max(longest / 4, 1.5 * std::sqrt(area / static_cast<double>(points + 1)));
}

}  // namespace unblink
