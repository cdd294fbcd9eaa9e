#include "data/part_of_field.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "numerics/statistics.h"

namespace unblink {

Recording PartOfField(const Recording& whole, std::size_t localizations) {
  // Judgements. More squares are more typical of the field, and cut through more molecules.
  constexpr std::size_t kSquares = 4;
  constexpr std::size_t kMostMeasured = 20'000;
  const std::vector<Localization>& rows = whole.localizations;
  std::array<Point, kSquares> centres;
  for (std::size_t i = 0; i < kSquares; ++i)
    centres[i] = rows[(2 * i + 1) * rows.size() / (2 * kSquares)];
  const auto distance_of = [&](const Point& row) {
    double nearest = std::numeric_limits<double>::infinity();
    for (const Point& centre : centres)
      nearest = std::min(nearest, std::max(std::abs(row.x - centre.x), std::abs(row.y - centre.y)));
    return nearest;
  };
  std::vector<double> distances;
  for (std::size_t i = 0; i < rows.size(); i += 1 + rows.size() / kMostMeasured)
    distances.push_back(distance_of(rows[i]));
  const double reach = Quantile(std::move(distances),
                                std::min(static_cast<double>(localizations) / whole.count(), 1.0));

  // Squares may overlap or jut out. Linking estimates the density from place to place, so the area
  // need only be about right.
  const double side = 2 * std::max(reach, whole.median_uncertainty);
  Recording part{{},
                 whole.window,
                 std::min(kSquares * side * side, whole.area),
                 whole.first_frame,
                 whole.last_frame,
                 whole.median_uncertainty,
                 whole.gaps,
                 whole.is_unmerged,
                 whole.depths};
  std::ranges::copy_if(rows, std::back_inserter(part.localizations),
                       [&](const Point& row) { return distance_of(row) <= reach; });
  return part;
}

}  // namespace unblink
