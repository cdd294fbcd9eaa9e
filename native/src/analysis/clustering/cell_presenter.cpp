#include "analysis/clustering/cell_presenter.h"

#include <utility>

#include "results/columns.h"

namespace unblink {

void PresentCells(const PatternStudy& study, const std::vector<CellCount>& cells,
                  ResultBuilder& result) {
  constexpr double kSquareMicrometre = 1e6;  // In nm^2.
  if (cells.empty()) return;
  const auto column = [&](const char* name, const auto& of) { return ColumnOver(name, cells, of); };
  std::vector<Column> columns = {
      column("outline", [](const CellCount& c) { return c.outline + 1; }),
      column("x [nm]", [](const CellCount& c) { return c.centre.x; }),
      column("y [nm]", [](const CellCount& c) { return c.centre.y; }),
      column("area [um^2]", [](const CellCount& c) { return c.area / kSquareMicrometre; }),
      column("localizations", [](const CellCount& c) { return c.sightings.localizations; })};
  if (study.of_molecules) {
    columns.push_back(
        column("molecules", [](const CellCount& c) { return c.sightings.molecules; }));
    columns.push_back(column("density [1/um^2]", [](const CellCount& c) {
      return c.sightings.molecules / c.area * kSquareMicrometre;
    }));
  }
  result.Add("cells", Table(std::move(columns)));
}

}  // namespace unblink
