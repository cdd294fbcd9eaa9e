#include "stages/listing/cell_counts.h"

#include <algorithm>

namespace unblink {

std::vector<CellCount> CountByCell(const PatternStudy& study, Runner& runner) {
  const std::vector<Ring>& rings = study.observed.region.rings();
  std::vector<CellCount> cells;
  for (std::size_t i = 0; i < rings.size(); ++i) {
    const Rectangle box = BoundingBox(rings[i]);
    if (const double area = SignedArea(rings[i]); area > 0)
      cells.push_back({i, {(box.x0 + box.x1) / 2, (box.y0 + box.y1) / 2}, area});
  }
  if (cells.size() < 2) return {};
  // A cell may lie in another's hole, so a place belongs to the smallest outline around it.
  std::ranges::stable_sort(cells, {}, &CellCount::area);
  std::vector<Region> insides;
  insides.reserve(cells.size());
  for (const CellCount& cell : cells)
    insides.emplace_back(std::vector<Ring>(1, rings[cell.outline]));
  const auto owner = [&](const Point& place, double least_area) {
    return static_cast<std::size_t>(std::ranges::find_if(insides,
                                                         [&](const Region& inside) {
                                                           return inside.area() > least_area &&
                                                                  inside.Contains(place);
                                                         }) -
                                    insides.begin());
  };
  for (const Ring& ring : rings) {
    const double area = SignedArea(ring);
    if (area >= 0) continue;
    if (const std::size_t cell = owner(ring.front(), -area); cell < cells.size())
      cells[cell].area += area;
  }
  const std::vector<Point>& points = study.observed.pattern.points;
  std::vector<std::size_t> owners(points.size());
  runner.ForEachItem(points.size(), [&](std::size_t i) { owners[i] = owner(points[i], 0); });
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (owners[i] < cells.size()) cells[owners[i]].sightings += study.sightings[i];
  }
  std::ranges::sort(cells, {}, &CellCount::outline);
  return cells;
}

}  // namespace unblink
