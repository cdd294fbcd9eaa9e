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

}  // namespace unblink
