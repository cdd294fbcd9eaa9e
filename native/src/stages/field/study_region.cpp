#include "stages/field/study_region.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <vector>

#include "geometry/cell_region.h"
#include "geometry/polygon_algebra.h"
#include "summary/cell_edge.h"

namespace unblink {
namespace {

using Points = std::vector<Point>;

// The numbers in this file are judgements.

Points Inside(const Region& region, std::span<const Point> points) {
  Points inside;
  std::ranges::copy_if(points, std::back_inserter(inside),
                       [&](const Point& point) { return region.Contains(point); });
  return inside;
}

// Parts the points at a gap along x or y that is wider than a cell, with dense groups on its
// two sides. They are then of different fields of view.
std::optional<std::pair<Points, Points>> SplitAtVastGap(Points points) {
  constexpr double kLeastGap = 20'000;  // In nm.
  constexpr std::ptrdiff_t kFewestInField = 30;
  if (std::ssize(points) < 2 * kFewestInField) return std::nullopt;
  for (double Point::* const axis : {&Point::x, &Point::y}) {
    std::ranges::sort(points, {}, axis);
    const auto gap_before = [&](auto point) { return point[0].*axis - point[-1].*axis; };
    auto widest = points.begin() + kFewestInField;
    for (auto next = widest; next <= points.end() - kFewestInField; ++next) {
      if (gap_before(next) > gap_before(widest)) widest = next;
    }
    // In a sparse field, the points beside a gap lie as far apart as it is wide.
    const double beside = widest[kFewestInField - 1].*axis - widest[-kFewestInField].*axis;
    if (gap_before(widest) > std::max(kLeastGap, 0.9 * beside))
      return std::pair(Points(points.begin(), widest), Points(widest, points.end()));
  }
  return std::nullopt;
}

std::optional<Region> OutlineInField(std::span<const Point> points, Runner& runner) {
  const Rectangle field = FieldAround(points);
  if (std::optional<Region> cells = FindCellRegion(points, field)) return cells;
  const std::optional<Region> cell =
      FindCellEdge(LocalCounts(Region(field), points, kReachForEdges, runner), points);
  return cell ? Intersection(*cell, field) : std::nullopt;
}

std::optional<Region> OutlineOfCells(std::span<const Point> points, Runner& runner) {
  std::vector<Points> pending = {{points.begin(), points.end()}};
  std::vector<Points> fields;
  while (!pending.empty()) {
    Points group = std::move(pending.back());
    pending.pop_back();
    if (auto halves = SplitAtVastGap(group)) {
      pending.push_back(std::move(halves->second));
      pending.push_back(std::move(halves->first));
    } else {
      fields.push_back(std::move(group));
    }
  }
  if (fields.size() == 1) return OutlineInField(points, runner);
  std::vector<Ring> rings;
  for (const Points& field : fields) {
    const Region own = OutlineInField(field, runner).value_or(Region(FieldAround(field)));
    rings.insert(rings.end(), own.rings().begin(), own.rings().end());
  }
  return Region(std::move(rings));
}

}  // namespace

StudyRegion FindRegion(std::span<const Point> points, bool whole_field, Runner& runner) {
  const Rectangle box = FieldAround(points);
  const std::optional<Region> outline = whole_field ? std::nullopt : OutlineOfCells(points, runner);
  if (!outline) return {Region(box)};
  const auto inside = static_cast<double>(Inside(*outline, points).size());
  return {*outline, {{outline->area() / box.Area(), inside / static_cast<double>(points.size())}}};
}

StudyRegion CheckRegion(const Region& requested, std::span<const Point> points, bool may_cut,
                        Runner& runner) {
  // The clusters or lone points that an overhang would hold, were it as dense as the rest. Around
  // random ones, chance leaves room for so many about once in 5000.
  constexpr double kLeastMissing = 15;
  const Points inside = Inside(requested, points);
  const Region seen = Intersection(requested, FieldAround(points)).value_or(requested);
  const LocalCounts counts(seen, inside, kReachForEdges, runner);
  const double missing = counts.counts().sum() * (requested.area() / seen.area() - 1);
  const bool overhangs_box = missing > kLeastMissing * counts.dispersion();
  // A round cell leaves the corners of its box bare too.
  const std::optional<Region> cell = FindCellEdge(counts, inside);
  if (!overhangs_box && !cell) return {requested};
  const bool is_cut = overhangs_box && may_cut;
  const double covered = cell ? std::min(cell->area(), seen.area()) : seen.area();
  return {is_cut ? seen : requested, {}, {{covered / requested.area(), is_cut, cell || !is_cut}}};
}

bool LieOnOneLine(std::span<const Point> points) {
  // Across the line, their standard deviation is under so many nm, and this share of that along it.
  constexpr double kWidestLine = 50;
  constexpr double kLargestShare = 0.02;
  Eigen::Matrix2Xd places(2, points.size());
  for (Eigen::Index i = 0; const Point& point : points) places.col(i++) << point.x, point.y;
  places.colwise() -= places.rowwise().mean().eval();
  const Eigen::Matrix2d covariance = places * places.transpose() / places.cols();
  const double middle = covariance.trace() / 2;
  const double half_range = std::hypot(middle - covariance(0, 0), covariance(0, 1));
  const double across = std::sqrt(std::max(middle - half_range, 0.0));
  return across < std::min(kWidestLine, kLargestShare * std::sqrt(middle + half_range));
}

}  // namespace unblink
