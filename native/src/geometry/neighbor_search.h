#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "base/runner.h"
#include "geometry/points.h"

namespace unblink {

// Finds the points near a place. Points lie in horizontal strips, each sorted by x and cut into as
// many slots as it has points. So memory follows the number of points, not the size of the field.
class NeighborSearch {
 public:
  static constexpr std::size_t kLargestBatch = 256;

  // Searches are fastest for radii near `typical_radius`, and right for any. A `runner` lends its
  // threads to the sorting.
  template <class Points>
  NeighborSearch(const Points& points, double typical_radius, Runner* runner = nullptr)
      : points_(points.begin(), points.end()) {
    SortIntoStrips(typical_radius, runner);
  }

  // The points in the search's own order, and the index that each had when given.
  std::span<const Point> points() const { return points_; }
  std::span<const std::uint32_t> indices() const { return indices_; }

  // One value of each item, in the order of points().
  template <class Items, class ValueOf>
  auto InOrder(const Items& items, const ValueOf& value_of) const {
    std::vector<std::decay_t<decltype(std::invoke(value_of, items[0]))>> values;
    values.reserve(indices_.size());
    for (const std::uint32_t i : indices_) values.push_back(std::invoke(value_of, items[i]));
    return values;
  }

  // Calls visit(index, squared distance) for each point within `radius`, in a fixed order.
  template <class Visit>
  void ForEachWithin(const Point& centre, double radius, const Visit& visit) const {
    // Hits are listed first, since a branch on each distance would be mispredicted.
    std::array<std::uint32_t, 64> hits;
    std::size_t count = 0;
    const auto visit_hits = [&] {
      for (const std::uint32_t hit : std::span(hits).first(count))
        visit(indices_[hit], SquaredDistance(points_[hit], centre));
      count = 0;
    };
    const std::size_t last = StripOf(centre.y + radius);
    for (std::size_t strip = StripOf(centre.y - radius); strip <= last; ++strip) {
      const Run run = Between(strip, centre.x - radius, centre.x + radius);
      for (std::uint32_t place = run.begin; place < run.end; ++place) {
        hits[count] = place;
        count += SquaredDistance(points_[place], centre) <= radius * radius ? 1 : 0;
        if (count == hits.size()) visit_hits();
      }
    }
    visit_hits();
  }

  // For crowds: calls visit(places, squared distances) with batches of those of points() that lie
  // within `radius`, and for which passes(place, squared distance) holds. If that has no branches,
  // it runs in vector registers.
  template <class Passes, class Visit>
  void ForEachBatchWithin(const Point centre, double radius, const Passes& passes,
                          const Visit& visit) const {
    constexpr std::size_t kStretch = kLargestBatch / 2;
    std::array<std::uint32_t, kLargestBatch> hits;
    std::array<double, kLargestBatch> squares;
    std::size_t count = 0;
    const auto hand_over = [&] {
      visit(std::span(hits).first(count), std::span(squares).first(count));
      count = 0;
    };
    const Point* const points = points_.data();
    const std::size_t last = StripOf(centre.y + radius);
    for (std::size_t strip = StripOf(centre.y - radius); strip <= last; ++strip) {
      const Run run = Chord(strip, centre, radius);
      for (std::size_t first = run.begin; first < run.end; first += kStretch) {
        const std::size_t length = std::min(run.end - first, kStretch);
        std::array<double, kStretch> passed;
        for (std::size_t i = 0; i < length; ++i) {
          const double squared = SquaredDistance(points[first + i], centre);
          passed[i] = passes(first + i, squared) ? squared : kFar;
        }
        for (std::size_t i = 0; i < length; ++i) {
          hits[count] = static_cast<std::uint32_t>(first + i);
          squares[count] = passed[i];
          count += passed[i] <= radius * radius ? 1 : 0;
        }
        if (count > kStretch) hand_over();
      }
    }
    hand_over();
  }

  // Calls visit(begin, end) for stretches of points() after `place`, which between them hold all
  // such points within `radius` of it, and a few more.
  template <class Visit>
  void ForEachRunAfter(std::size_t place, double radius, const Visit& visit) const {
    const Point& own = points_[place];
    const std::size_t last = StripOf(own.y + radius);
    for (std::size_t strip = StripOf(own.y); strip <= last; ++strip) {
      const Run run = Chord(strip, own, radius);
      visit(std::max<std::size_t>(run.begin, place + 1), std::size_t{run.end});
    }
  }

  // The same for all points within `radius` of any place.
  template <class Visit>
  void ForEachRunAround(const Point& centre, double radius, const Visit& visit) const {
    const std::size_t last = StripOf(centre.y + radius);
    for (std::size_t strip = StripOf(centre.y - radius); strip <= last; ++strip) {
      const Run run = Chord(strip, centre, radius);
      visit(std::size_t{run.begin}, std::size_t{run.end});
    }
  }

  // Calls visit(index, other index, shift, squared distance) for pairs within `radius`. Over all
  // `place` below the number of points, each pair comes once.
  template <class Visit>
  void ForEachPairFrom(std::size_t place, double radius, const Visit& visit) const {
    ForEachRunAfter(place, radius, [&](std::size_t other, std::size_t end) {
      for (const Point& own = points_[place]; other < end; ++other) {
        const Point shift{points_[other].x - own.x, points_[other].y - own.y};
        const double squared = shift.x * shift.x + shift.y * shift.y;
        if (squared <= radius * radius) visit(indices_[place], indices_[other], shift, squared);
      }
    });
  }

  // To the nearest point other than `skipped`, if one lies within `limit`.
  std::optional<double> NearestDistance(const Point& centre, double limit,
                                        std::optional<std::size_t> skipped = {}) const;

 private:
  static constexpr double kFar = std::numeric_limits<double>::infinity();

  struct Run {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
  };
  // Its points and its slots have the same numbers.
  struct Strip : Run {
    double slots_per_nm = 0;
    double lowest_y = kFar;
    double highest_y = -kFar;

    double GapTo(double y) const { return std::max({lowest_y - y, y - highest_y, 0.0}); }
  };

  void SortIntoStrips(double height, Runner* runner);
  void SortIntoSlots(std::span<const Strip> strips, std::span<const Point> by_strip);

  static std::uint32_t Clamped(double place, std::size_t count) {
    return static_cast<std::uint32_t>(
        std::min(std::max(0.0, place), static_cast<double>(count - 1)));
  }
  std::size_t StripOf(double y) const {
    return Clamped((y - corner_.y) * strips_per_nm_, strips_.size());
  }
  // The strip must not be empty.
  std::uint32_t SlotOf(const Strip& strip, double x) const {
    return strip.begin + Clamped((x - corner_.x) * strip.slots_per_nm, strip.end - strip.begin);
  }
  // Holds the strip's points from `left` to `right`, and a few more.
  Run Between(std::size_t index, double left, double right) const {
    constexpr std::uint32_t kFew = 8;
    const Strip& strip = strips_[index];
    if (strip.begin == strip.end) return strip;
    const std::uint32_t first = SlotOf(strip, left);
    const std::uint32_t last = SlotOf(strip, right);
    Run run{starts_[first], starts_[last + 1]};
    if (starts_[first + 1] - run.begin > kFew) run.begin = FirstInSlot(first, left, false);
    if (run.end - starts_[last] > kFew) run.end = FirstInSlot(last, right, true);
    return run;
  }
  // The same for those within a circle.
  Run Chord(std::size_t index, const Point& centre, double radius) const {
    const double gap = std::min(strips_[index].GapTo(centre.y), radius);
    const double reach = std::sqrt(radius * radius * (1 + 1e-9) - gap * gap);
    return Between(index, centre.x - reach, centre.x + reach);
  }
  std::uint32_t FirstInSlot(std::uint32_t slot, double x, bool beyond) const;

  std::vector<Point> points_;
  std::vector<std::uint32_t> indices_;
  std::vector<std::uint32_t> starts_;  // The first point of each slot, and then their number.
  std::vector<Strip> strips_;
  Point corner_;
  double strips_per_nm_ = 0;
};

// A typical radius that serves both for nearest neighbours and for all pairs up to `longest`.
inline double StripHeight(std::size_t points, double area, double longest) {
  return std::max(longest / 4, 1.5 * std::sqrt(area / static_cast<double>(points + 1)));
}

}  // namespace unblink
