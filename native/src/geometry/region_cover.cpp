#include "geometry/region_cover.h"

#include <cmath>

namespace unblink {

RegionCover::RegionCover(const Region& region, double margin) {
  // A judgement: finer boxes waste fewer draws and take longer to list. Draws are uniform with any.
  constexpr int kBoxesAcross = 128;
  const int across = region.is_rectangle() ? 1 : kBoxesAcross;
  const Rectangle& box = region.box();
  size_ = {(box.x1 - box.x0 + 2 * margin) / across, (box.y1 - box.y0 + 2 * margin) / across};
  const double reach = margin + std::hypot(size_.x, size_.y) / 2;
  for (int row = 0; row < across; ++row) {
    for (int column = 0; column < across; ++column) {
      const Point corner{box.x0 - margin + column * size_.x, box.y0 - margin + row * size_.y};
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
