#include "geometry/neighbor_search.h"

#include <numeric>
#include <utility>

namespace unblink {

void NeighborSearch::SortIntoStrips(double height, Runner* runner) {
  constexpr double kLeastLength = 1e-9;
  const Rectangle box = points_.empty() ? Rectangle() : BoundingBox(points_);
  corner_ = {box.x0, box.y0};
  const double most_strips = static_cast<double>(points_.size()) + 1;
  strips_per_nm_ = 1 / std::max({height, (box.y1 - box.y0) / most_strips, kLeastLength});
  strips_.resize(static_cast<std::size_t>((box.y1 - box.y0) * strips_per_nm_) + 1);
  for (const Point& point : points_) {
    Strip& strip = strips_[StripOf(point.y)];
    ++strip.end;
    strip.lowest_y = std::min(strip.lowest_y, point.y);
    strip.highest_y = std::max(strip.highest_y, point.y);
  }
  std::vector<std::uint32_t> next;
  next.reserve(strips_.size());
  for (std::uint32_t before = 0; Strip& strip : strips_) {
    strip.slots_per_nm = strip.end / std::max(box.x1 - box.x0, kLeastLength);
    next.push_back(strip.begin = before);
    before = strip.end += before;
  }

  // Sorting by strip first keeps the sorting by slot within the cache.
  std::vector<Point> by_strip(points_.size());
  indices_.resize(points_.size());
  for (std::uint32_t index = 0; const Point& point : points_) {
    const std::uint32_t place = next[StripOf(point.y)]++;
    by_strip[place] = point;
    indices_[place] = index++;
  }
  starts_.resize(points_.size() + 1, static_cast<std::uint32_t>(points_.size()));
  constexpr std::size_t kPointsPerTask = 20'000;
  const std::size_t tasks = 1 + points_.size() / kPointsPerTask;
  if (runner == nullptr) {
    SortIntoSlots(strips_, by_strip);
    return;
  }
  runner->ForEach(tasks, [&](std::size_t task) {
    const std::size_t end = strips_.size() * (task + 1) / tasks;
    SortIntoSlots(std::span(strips_).first(end).subspan(strips_.size() * task / tasks), by_strip);
  });
}

void NeighborSearch::SortIntoSlots(std::span<const Strip> strips, std::span<const Point> by_strip) {
  std::vector<std::pair<double, std::uint32_t>> order;
  std::vector<std::uint32_t> given;
  for (const Strip& strip : strips) {
    const auto starts = std::span(starts_).subspan(strip.begin, strip.end - strip.begin);
    std::ranges::fill(starts, 0);
    for (std::uint32_t i = strip.begin; i < strip.end; ++i) ++starts_[SlotOf(strip, by_strip[i].x)];
    std::inclusive_scan(starts.begin(), starts.end(), starts.begin(), std::plus(), strip.begin);
    order.resize(starts.size());
    for (std::uint32_t i = strip.end; i-- > strip.begin;)
      order[--starts_[SlotOf(strip, by_strip[i].x)] - strip.begin] = {by_strip[i].x, i};
    for (std::uint32_t slot = strip.begin; slot < strip.end; ++slot) {
      const std::uint32_t end = slot + 1 < strip.end ? starts_[slot + 1] : strip.end;
      if (end - starts_[slot] > 1)
        std::sort(order.begin() + (starts_[slot] - strip.begin),
                  order.begin() + (end - strip.begin));
    }
    given.assign(indices_.begin() + strip.begin, indices_.begin() + strip.end);
    for (std::uint32_t place = strip.begin; const auto& [x, i] : order) {
      points_[place] = by_strip[i];
      indices_[place++] = given[i - strip.begin];
    }
  }
}

std::uint32_t NeighborSearch::FirstInSlot(std::uint32_t slot, double x, bool beyond) const {
  const auto found =
      std::partition_point(points_.begin() + starts_[slot], points_.begin() + starts_[slot + 1],
                           [&](const Point& point) { return beyond ? point.x <= x : point.x < x; });
  return static_cast<std::uint32_t>(found - points_.begin());
}

std::optional<double> NeighborSearch::NearestDistance(const Point& centre, double limit,
                                                      std::optional<std::size_t> skipped) const {
  // A little more, so that a point at just the limit counts.
  const double none = limit * limit * (1 + 0x1p-51) + std::numeric_limits<double>::min();
  double best = none;
  // False if this strip, and so all beyond it, are too far away.
  const auto scan = [&](std::size_t index) {
    const Strip& strip = strips_[index];
    if (strip.begin == strip.end) return true;
    const double gap = strip.GapTo(centre.y);
    if (gap * gap >= best) return false;
    const auto nearer = [&](std::uint32_t place, double side) {
      if (indices_[place] != skipped)
        best = std::min(best, SquaredDistance(points_[place], centre));
      const double ahead = side * (points_[place].x - centre.x);
      return ahead * std::abs(ahead) + gap * gap < best;
    };
    const std::uint32_t middle = Between(index, centre.x, centre.x).begin;
    for (std::uint32_t place = middle; place != strip.end && nearer(place, 1);) ++place;
    for (std::uint32_t place = middle; place != strip.begin && nearer(place - 1, -1);) --place;
    return true;
  };
  const std::size_t own = StripOf(centre.y);
  scan(own);
  for (std::size_t strip = own + 1, last = StripOf(centre.y + limit); strip <= last && scan(strip);)
    ++strip;
  for (std::size_t strip = own, first = StripOf(centre.y - limit);
       strip > first && scan(strip - 1);)
    --strip;
  return best < none ? std::optional(std::sqrt(best)) : std::nullopt;
}

}  // namespace unblink
