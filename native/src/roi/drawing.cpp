#include "roi/drawing.h"

#include <cmath>
#include <numbers>
#include <utility>

#include "base/text.h"
#include "unblink/base/error.h"

namespace unblink {

void Drawing::Add(Shape shape) {
  for (const Ring& ring : shape) corners_ += ring.size();
  RequireFewCorners(corners_);
  shapes_.push_back(std::move(shape));
}

void RequireFewCorners(std::size_t corners) {
  // A judgement: a thousand freehand outlines of 2000 corners, which take some seconds to join.
  constexpr std::size_t kMostCorners = 2'000'000;
  if (corners <= kMostCorners) return;
  throw DataError(Text("the region has over ", kMostCorners,
                       " corners. Use fewer selections, or run them one by one in a batch with "
                       "each_roi"));
}

Ring RoundedBox(const Rectangle& box, double radius_x, double radius_y) {
  if (radius_x == 0)
    return {{box.x0, box.y0}, {box.x1, box.y0}, {box.x1, box.y1}, {box.x0, box.y1}};
  Ring ring;
  for (int quarter = 0; quarter < 4; ++quarter) {
    const Point centre{quarter == 0 || quarter == 3 ? box.x1 - radius_x : box.x0 + radius_x,
                       quarter < 2 ? box.y1 - radius_y : box.y0 + radius_y};
    for (int step = 0; step < kStepsPerCurve; ++step) {
      const double angle = std::numbers::pi / 2 * (quarter + (step + 0.5) / kStepsPerCurve);
      ring.push_back(
          {centre.x + radius_x * std::cos(angle), centre.y + radius_y * std::sin(angle)});
    }
  }
  return ring;
}

}  // namespace unblink
