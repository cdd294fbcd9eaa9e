#include "summary/observed_region.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace unblink {

ObservedRegion::ObservedRegion(const Region& region, double longest, std::size_t points,
                               Effort effort, Runner& runner)
    : region_(region), longest_(longest), covariance_(region) {
  const bool once = effort == Effort::kOneEstimate;
  const auto count = static_cast<double>(points);
  // One exact overlap takes a few steps for each edge. About a second's worth is affordable.
  const double affordable = (once ? 3e7 : 1e6) / static_cast<double>(region.edges().size());
  const double pairs = count * count / 2 * std::numbers::pi * longest * longest / region.area();
  if (!once || pairs > affordable) {
    covariance_.Tabulate(
        longest, static_cast<std::size_t>(std::clamp(affordable / 2, 500.0, once ? 1e5 : 4e3)),
        runner);
  }

  const Rectangle& box = region.box();
  const double wanted = std::clamp(3 * count, once ? 1e5 : 2e3, 1e6);
  const double spacing = std::sqrt(std::max(region.area() / wanted, box.Area() / 1e7));
  const auto steps = [&](double length) {
    return static_cast<int>(std::clamp(std::ceil(length / spacing), 1.0, 1e5));
  };
  const int columns = steps(box.x1 - box.x0);
  const int rows = steps(box.y1 - box.y0);
  for (int row = 0; row < rows; ++row) {
    runner.CheckCancel();
    for (int column = 0; column < columns; ++column) {
      const Point place{std::lerp(box.x0, box.x1, (column + 0.5) / columns),
                        std::lerp(box.y0, box.y1, (row + 0.5) / rows)};
      if (region.Contains(place)) probes_.push_back({place, region.BorderDistance(place, longest)});
    }
  }
}

}  // namespace unblink
