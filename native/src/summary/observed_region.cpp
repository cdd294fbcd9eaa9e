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
  // Returns the nodes per nm.
  const auto divide = [&](double from, double to, std::vector<double>& nodes) {
    const auto steps = static_cast<int>(std::clamp(std::ceil((to - from) / spacing), 1.0, 1e5));
    for (int i = 0; i < steps; ++i) nodes.push_back(std::lerp(from, to, (i + 0.5) / steps));
    return steps / (to - from);
  };
  grid_.columns_per_nm = divide(box.x0, box.x1, grid_.x);
  grid_.rows_per_nm = divide(box.y0, box.y1, grid_.y);
  probes_.reserve(static_cast<std::size_t>(1.01 * wanted));
  for (std::uint32_t node = 0; const double y : grid_.y) {
    runner.CheckCancel();
    for (const double x : grid_.x) {
      const Point place{x, y};
      if (region.Contains(place))
        probes_.push_back({place, region.BorderDistance(place, longest), node});
      ++node;
    }
  }
}

}  // namespace unblink
