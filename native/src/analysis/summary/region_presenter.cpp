#include "analysis/summary/region_presenter.h"

#include <utility>

#include "results/columns.h"

namespace unblink {
namespace {

Table RegionTable(const Region& region) {
  Column::Numbers ids;
  Column::Numbers holes;
  Column::Numbers x;
  Column::Numbers y;
  for (double id = 1; const Ring& ring : region.rings()) {
    ids.insert(ids.end(), ring.size(), id++);
    holes.insert(holes.end(), ring.size(), SignedArea(ring) < 0 ? 1 : 0);
    for (const Point& corner : ring) {
      x.push_back(ForTable(corner.x));
      y.push_back(ForTable(corner.y));
    }
  }
  return Table({{"outline", ids}, {"hole", holes}, {"x [nm]", x}, {"y [nm]", y}});
}

}  // namespace

void PresentRegion(const ObservedPattern& observed, std::string_view noun, ResultBuilder& result) {
  if (observed.outline) {
    result.Flag(
        "cell_outline",
        Text("Cells seem to cover only part of the field, so clustering was measured within their "
             "outline: ",
             Percent(observed.outline->area_share), " of the area, with ",
             Percent(observed.outline->point_share), " of the ", noun,
             "s. Check that outline. To use another, give a ROI; to use none, set whole_field."));
  }
  if (observed.reach) {
    result.Flag("empty_region", Text("The ", noun, "s reach over only ", Percent(*observed.reach),
                                     " of the region given. Empty space that was never imaged "
                                     "looks like clustering, so check "
                                     "the region and its units."));
  }
  result.Add("region", RegionTable(observed.region));
  result.Add(MakeEstimate("area", Exactly(observed.region.area()), Origin::kMeasured, "nm^2"));
  Estimate points = MakeEstimate("points", Exactly(observed.count()), Origin::kMeasured);
  points.label = Text("Number of ", noun, "s in it");
  result.Add(std::move(points));
}

}  // namespace unblink
