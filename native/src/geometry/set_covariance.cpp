#include "geometry/set_covariance.h"

#include <cmath>
#include <numbers>
#include <span>
#include <utility>

namespace unblink {
namespace {

// Visits each pair that overlaps along x once `moved` is shifted. Both lists are by left end.
template <class Item, class Visit>
void ForEachOverlap(std::span<const Item> all_still, std::span<const Item> all_moved, double dx,
                    const Visit& visit) {
  // Whichever begins first meets all of the other list that begin within it.
  for (auto still = all_still.begin(), moved = all_moved.begin();
       still != all_still.end() && moved != all_moved.end();) {
    if (still->left < moved->left + dx) {
      for (auto other = moved; other != all_moved.end() && other->left + dx < still->right; ++other)
        visit(*still, *other);
      ++still;
    } else {
      for (auto other = still; other != all_still.end() && other->left < moved->right + dx; ++other)
        visit(*other, *moved);
      ++moved;
    }
  }
}

}  // namespace

SetCovariance::SetCovariance(const Region& region) : region_(region) {
  for (const Ring& ring : region.rings()) {
    std::vector<Span> spans;
    for (std::size_t i = 0; i < ring.size(); ++i) {
      Point from = ring[i];
      Point to = ring[(i + 1) % ring.size()];
      if (std::abs(to.x - from.x) < 1e-9) continue;
      const double side = to.x > from.x ? 1 : -1;
      if (side < 0) std::swap(from, to);
      spans.push_back({from.x, to.x, from.y, (to.y - from.y) / (to.x - from.x), side, to.x});
    }
    std::ranges::stable_sort(spans, {}, &Span::left);
    for (std::size_t i = 1; i < spans.size(); ++i)
      spans[i].reach = std::max(spans[i].reach, spans[i - 1].reach);
    const Rectangle box = BoundingBox(ring);
    loops_.push_back({box.x0, box.x1, box.y0, box.y1, std::move(spans)});
  }
  std::ranges::stable_sort(loops_, {}, &Loop::left);
}

// Along a vertical line, the length that two sets share is minus half the signed sum of the
// distances between their crossings. That is integrated over each pair of edges.
double SetCovariance::SignedOverlap(const Loop& first, const Loop& second, double dx, double dy) {
  const auto spans_from = [](const Loop& loop, double x) -> std::span<const Span> {
    return {std::ranges::lower_bound(loop.spans, x, {}, &Span::reach), loop.spans.end()};
  };
  double sum = 0;
  ForEachOverlap(spans_from(first, second.left + dx), spans_from(second, first.left - dx), dx,
                 [&](const Span& still, const Span& moved) {
                   const double left = std::max(still.left, moved.left + dx);
                   const double right = std::min(still.right, moved.right + dx);
                   const double a = still.height + still.slope * (left - still.left) -
                                    (moved.height + dy + moved.slope * (left - dx - moved.left));
                   const double b = a + (still.slope - moved.slope) * (right - left);
                   const double mean =
                       a * b >= 0 ? std::abs(a + b) / 2 : (a * a + b * b) / (2 * std::abs(a - b));
                   sum += still.side * moved.side * mean * (right - left);
                 });
  return -sum / 2;
}

// A hole counts as a negative area. Only loops whose boxes meet share any, so the work grows with
// the number of cells and not with its square.
double SetCovariance::Exact(double dx, double dy) const {
  double shared = 0;
  ForEachOverlap<Loop>(loops_, loops_, dx, [&](const Loop& still, const Loop& moved) {
    if (still.low < moved.high + dy && moved.low + dy < still.high)
      shared += SignedOverlap(still, moved, dx, dy);
  });
  return std::max(0.0, shared);
}

void SetCovariance::Tabulate(double longest, std::size_t entries, Runner& runner) {
  if (region_.is_rectangle()) return;
  // A judgement: the area lost per length has kinks in the direction, and is smooth in the length.
  constexpr std::size_t kAnglesPerRadius = 16;
  longest_ = longest;
  radii_ = static_cast<std::size_t>(std::sqrt(static_cast<double>(entries) / kAnglesPerRadius)) + 2;
  // Directions are spaced evenly along a diamond, which is quicker to look up than a circle.
  // A multiple of four puts the usual directions of edges, where there are kinks, on the grid.
  angles_ = kAnglesPerRadius * radii_;
  std::vector<double> table((angles_ + 1) * (radii_ + 1));
  runner.ForEach(angles_ + 1, [&](std::size_t row) {
    const double across = 1 - 2 * static_cast<double>(row) / static_cast<double>(angles_);
    const double angle = std::atan2(1 - std::abs(across), across);
    for (std::size_t i = 0; i <= radii_; ++i) {
      const double shift =
          longest * std::max(static_cast<double>(i), 1e-3) / static_cast<double>(radii_);
      table[row * (radii_ + 1) + i] =
          (region_.area() - Exact(shift * std::cos(angle), shift * std::sin(angle))) / shift;
    }
  });
  table_ = std::move(table);
}

double SetCovariance::Interpolated(double dx, double dy) const {
  const double shift = std::sqrt(dx * dx + dy * dy);
  const double across = (dy < 0 ? -dx : dx) / (std::abs(dx) + std::abs(dy) + 1e-300);
  const double angle = (1 - across) / 2 * static_cast<double>(angles_);
  const double radius = shift / longest_ * static_cast<double>(radii_);
  const std::size_t row = std::min(static_cast<std::size_t>(angle), angles_ - 1);
  const std::size_t column = std::min(static_cast<std::size_t>(radius), radii_ - 1);
  const auto along = [&](std::size_t at_row) {
    const double* entry = &table_[at_row * (radii_ + 1) + column];
    return entry[0] + (entry[1] - entry[0]) * (radius - static_cast<double>(column));
  };
  return region_.area() -
         shift * (along(row) + (along(row + 1) - along(row)) * (angle - static_cast<double>(row)));
}

}  // namespace unblink
