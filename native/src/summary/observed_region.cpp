#include "summary/observed_region.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace unblink {
namespace {

// The numbers in this file are judgements that trade the error of a grid against time and memory.
// A single estimate can afford finer grids than each of many simulations can.

// Exact overlaps of the region with its shifted copy, times its edges. An overlap takes a few steps
// for each edge, so the larger budget is about a second's worth.
constexpr double kBudgetForOne = 3e7;
constexpr double kBudgetForMany = 1e6;
// The entries in the table of overlaps.
constexpr double kTableShareOfBudget = 0.5;
constexpr double kFewestEntries = 500;
constexpr double kMostEntriesForOne = 1e5;
constexpr double kMostEntriesForMany = 4e3;

// With a few probes for each point, the grid adds little to the sampling error of empty space.
constexpr double kProbesPerPoint = 3;
constexpr double kFewestProbesForOne = 1e5;
constexpr double kFewestProbesForMany = 2e3;
constexpr double kMostProbes = 1e6;
// These bound the grid of a region that fills little of its box, or is very long.
constexpr double kMostGridNodes = 1e7;
constexpr double kMostNodesAcross = 1e5;

}  // namespace

ObservedRegion::ObservedRegion(const Region& region, double longest, std::size_t points,
                               Effort effort, Runner& runner, const DensityMap* density,
                               bool has_edges)
    : region_(region),
      longest_(longest),
      density_(density),
      has_edges_(has_edges),
      covariance_(region) {
  const bool once = effort == Effort::kOneEstimate;
  const auto count = static_cast<double>(points);
  const double affordable =
      (once ? kBudgetForOne : kBudgetForMany) / static_cast<double>(region.edges().size());
  const double pairs = count * count / 2 * std::numbers::pi * longest * longest / region.area();
  if (!once || pairs > affordable) {
    covariance_.Tabulate(
        longest,
        static_cast<std::size_t>(std::clamp(affordable * kTableShareOfBudget, kFewestEntries,
                                            once ? kMostEntriesForOne : kMostEntriesForMany)),
        runner);
  }

  const FoldedAxis across(region, &Point::x, 0);
  const FoldedAxis down(region, &Point::y, 0);
  const double wanted = std::clamp(kProbesPerPoint * count,
                                   once ? kFewestProbesForOne : kFewestProbesForMany, kMostProbes);
  const double spacing =
      std::sqrt(std::max(region.area() / wanted, across.length() * down.length() / kMostGridNodes));
  // Returns the nodes per nm.
  const auto divide = [&](const FoldedAxis& axis, std::vector<double>& nodes) {
    const auto steps =
        static_cast<int>(std::clamp(std::ceil(axis.length() / spacing), 1.0, kMostNodesAcross));
    for (int i = 0; i < steps; ++i) nodes.push_back(axis.Unfold(axis.length() * (i + 0.5) / steps));
    return steps / axis.length();
  };
  grid_.columns_per_nm = divide(across, grid_.x);
  grid_.rows_per_nm = divide(down, grid_.y);
  grid_.is_regular = !across.is_folded() && !down.is_folded();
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
