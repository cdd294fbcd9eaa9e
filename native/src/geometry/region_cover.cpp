#include "geometry/region_cover.h"

#include <algorithm>
#include <cmath>

#include "geometry/folded_axis.h"

namespace unblink {

RegionCover::RegionCover(const Region& region, double margin) {
  // A judgement: finer boxes waste fewer draws and take longer to list. Draws are uniform with any.
  constexpr int kBoxesAcross = 128;
  const FoldedAxis x(region, &Point::x, margin);
  const FoldedAxis y(region, &Point::y, margin);
  // A box must not reach across a fold.
  const auto boxes = [&](const FoldedAxis& axis) {
    const double least = axis.is_folded() ? std::ceil(axis.length() / FoldedAxis::kSpare) : 1;
    return std::max(region.is_rectangle() ? 1 : kBoxesAcross, static_cast<int>(least));
  };
  size_ = {x.length() / boxes(x), y.length() / boxes(y)};
  const double reach = margin + std::hypot(size_.x, size_.y) / 2;
  for (int row = 0; row < boxes(y); ++row) {
    for (int column = 0; column < boxes(x); ++column) {
      const Point corner{x.Unfold(column * size_.x), y.Unfold(row * size_.y)};
      const Point centre{corner.x + size_.x / 2, corner.y + size_.y / 2};
      if (region.IsWithin(centre, reach)) corners_.push_back(corner);
    }
  }
}

Point RegionCover::Draw(Random& random) const {
  const Point& corner = corners_[corners_.size() > 1 ? random() % corners_.size() : 0];
  const double x = corner.x + size_.x * Uniform(random);
  const double y = corner.y + size_.y * Uniform(random);
  return {x, y};
}

Point RegionCover::DrawInside(const Region& region, Random& random) const {
  while (true) {
    if (const Point point = Draw(random); region.Contains(point)) return point;
  }
}

}  // namespace unblink
