#include "geometry/set_covariance.h"

#include <cmath>
#include <numbers>
#include <utility>

namespace unblink {

SetCovariance::SetCovariance(const Region& region) : region_(region) {
  for (auto [from, to] : region.edges()) {
    if (std::abs(to.x - from.x) < 1e-9) continue;
    const double side = to.x > from.x ? 1 : -1;
    if (side < 0) std::swap(from, to);
    spans_.push_back({from.x, to.x, from.y, (to.y - from.y) / (to.x - from.x), side});
  }
  std::ranges::stable_sort(spans_, {}, &Span::left);
}

// Along a vertical line, the length that two sets share is minus half the signed sum of the
// distances between their crossings. That is integrated over each pair of edges.
double SetCovariance::Exact(double dx, double dy) const {
  const auto between = [&](const Span& still, const Span& moved) {
    const double left = std::max(still.left, moved.left + dx);
    const double right = std::min(still.right, moved.right + dx);
    const double a = still.height + still.slope * (left - still.left) -
                     (moved.height + dy + moved.slope * (left - dx - moved.left));
    const double b = a + (still.slope - moved.slope) * (right - left);
    const double mean = a * b >= 0 ? std::abs(a + b) / 2 : (a * a + b * b) / (2 * std::abs(a - b));
    return still.side * moved.side * mean * (right - left);
  };
  double sum = 0;
  // Whichever span begins first meets all of the other copy that begin within it.
  for (auto still = spans_.begin(), moved = still;
       still != spans_.end() && moved != spans_.end();) {
    if (still->left < moved->left + dx) {
      for (auto other = moved; other != spans_.end() && other->left + dx < still->right; ++other) {
        sum += between(*still, *other);
      }
      ++still;
    } else {
      for (auto other = still; other != spans_.end() && other->left < moved->right + dx; ++other) {
        sum += between(*other, *moved);
      }
      ++moved;
    }
  }
  return std::max(0.0, -sum / 2);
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
