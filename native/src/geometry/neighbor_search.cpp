#include "geometry/neighbor_search.h"

#include <tuple>

namespace unblink {

void NeighborSearch::SortIntoStrips(double height) {
  std::ranges::sort(entries_, {}, [](const Entry& entry) { return entry.point.y; });
  for (auto first = entries_.begin(); first != entries_.end();) {
    const double lowest = first->point.y;
    const auto last = std::find_if(first + 1, entries_.end(), [&](const Entry& entry) {
      return entry.point.y > lowest + height;
    });
    strips_.push_back({lowest, (last - 1)->point.y,
                       static_cast<std::size_t>(first - entries_.begin()),
                       static_cast<std::size_t>(last - first)});
    std::sort(first, last, [](const Entry& a, const Entry& b) {
      return std::tie(a.point.x, a.index) < std::tie(b.point.x, b.index);
    });
    first = last;
  }
}

std::optional<double> NeighborSearch::NearestDistance(const Point& centre, double limit,
                                                      std::optional<std::size_t> skipped) const {
  double best = std::nextafter(limit * limit, kLargestLength * kLargestLength);
  const double none = best;
  const auto scan = [&](const Strip& strip, double gap) {
    if (gap > 0 && gap * gap >= best) return false;
    const auto nearer = [&](const Entry& entry) {
      const double dx = entry.point.x - centre.x;
      if (entry.index != skipped) best = std::min(best, SquaredDistance(entry.point, centre));
      return dx * dx < best;
    };
    const Entry* const first = entries_.data() + strip.begin;
    const Entry* const middle = FirstFrom(strip, centre.x);
    for (const Entry* entry = middle; entry != first + strip.size && nearer(*entry);) ++entry;
    for (const Entry* entry = middle; entry != first && nearer(entry[-1]);) --entry;
    return true;
  };
  const auto start = std::ranges::lower_bound(strips_, centre.y, {}, &Strip::highest_y);
  for (auto strip = start; strip != strips_.end() && scan(*strip, strip->lowest_y - centre.y);)
    ++strip;
  for (auto strip = start;
       strip != strips_.begin() && scan(strip[-1], centre.y - strip[-1].highest_y);)
    --strip;
  return best < none ? std::optional(std::sqrt(best)) : std::nullopt;
}

}  // namespace unblink
