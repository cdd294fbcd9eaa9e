#include "data/part_of_field.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_map>
#include <utility>

#include "numerics/statistics.h"

namespace unblink {
namespace {

// A judgement. More squares are more typical of the field, and cut through more molecules.
constexpr std::size_t kSquares = 4;

struct Square {
  Point centre;
  double reach = 0;  // Half of its side.

  double DistanceOf(const Point& point) const {
    return std::max(std::abs(point.x - centre.x), std::abs(point.y - centre.y));
  }
};

Square SquareHolding(double share, const Point& centre, const std::vector<Localization>& rows) {
  constexpr std::size_t kMostMeasured = 50'000;
  Square square{centre};
  std::vector<double> distances;
  for (std::size_t i = 0; i < rows.size(); i += 1 + rows.size() / kMostMeasured)
    distances.push_back(square.DistanceOf(rows[i]));
  square.reach = Quantile(std::move(distances), std::min(share, 1.0));
  return square;
}

}  // namespace

Recording PartOfField(const Recording& whole, std::size_t localizations) {
  const std::vector<Localization>& rows = whole.localizations;
  Recording part{{},
                 whole.window,
                 0,
                 whole.first_frame,
                 whole.last_frame,
                 whole.median_uncertainty,
                 whole.gaps,
                 whole.is_unmerged};
  // Each holds as many rows, so that one dense aggregate cannot make up the whole part.
  std::array<Square, kSquares> squares;
  for (std::size_t i = 0; i < kSquares; ++i) {
    squares[i] = SquareHolding(static_cast<double>(localizations) / kSquares / whole.count(),
                               rows[(2 * i + 1) * rows.size() / (2 * kSquares)], rows);
    // Squares may overlap or jut out. Linking estimates the density from place to place, so the
    // area need only be about right.
    part.area += std::pow(2 * std::max(squares[i].reach, whole.median_uncertainty), 2);
  }
  part.area = std::min(part.area, whole.area);

  std::unordered_map<std::uint32_t, std::uint32_t> new_rows;
  for (const Localization& l : rows) {
    if (std::ranges::none_of(squares, [&](const Square& s) { return s.DistanceOf(l) <= s.reach; }))
      continue;
    const auto [entry, is_new] = new_rows.try_emplace(l.row, new_rows.size());
    if (is_new && !whole.depths.empty()) part.depths.push_back(whole.DepthOf(l));
    part.localizations.push_back({l, l.uncertainty, l.frame, entry->second});
  }
  return part;
}

}  // namespace unblink
