#include "geometry/folded_axis.h"

#include <algorithm>
#include <utility>

namespace unblink {

FoldedAxis::FoldedAxis(const Region& region, double Point::* axis, double margin) {
  std::vector<std::pair<double, double>> spans;
  for (const Ring& ring : region.rings()) {
    const auto [low, high] = std::ranges::minmax(ring, {}, axis);
    spans.emplace_back(low.*axis - margin, high.*axis + margin);
  }
  std::ranges::sort(spans);
  double end = spans.front().first;
  pieces_ = {{end, 0}};
  const auto folded_end = [&] { return pieces_.back().folded_start + end - pieces_.back().start; };
  for (const auto& [low, high] : spans) {
    if (low - end > 2 * kSpare) pieces_.push_back({low - kSpare, folded_end() + kSpare});
    end = std::max(end, high);
  }
  length_ = folded_end();
}

double FoldedAxis::Fold(double coordinate) const {
  const auto next =
      std::ranges::upper_bound(pieces_.begin() + 1, pieces_.end(), coordinate, {}, &Piece::start);
  return std::clamp(next[-1].folded_start + coordinate - next[-1].start, 0.0,
                    next == pieces_.end() ? length_ : next->folded_start);
}

double FoldedAxis::Unfold(double folded) const {
  const auto next = std::ranges::upper_bound(pieces_.begin() + 1, pieces_.end(), folded, {},
                                             &Piece::folded_start);
  return next[-1].start + folded - next[-1].folded_start;
}

}  // namespace unblink
