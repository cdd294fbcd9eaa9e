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

void PresentOverhang(const ObservedPattern& observed, const StudyRegion::Overhang& overhang,
                     std::string_view noun, ResultBuilder& result) {
  // A judgement: a region drawn by hand is seldom so loose.
  constexpr double kLeastShareOfSoundRegion = 0.5;
  const std::string found = Text("The region given overhangs the data: the ", noun,
                                 "s reach over only ", Percent(overhang.covered_share), " of it. ");
  if (!overhang.is_cut && !observed.density) {
    result.Flag("empty_region",
                found + "Empty space looks like clustering, so check the region and its units.");
    return;
  }
  result.Flag(
      "region_overhangs",
      Text(found,
           overhang.is_cut
               ? "It was cut to the box around them."
               : "The rest was allowed for as a lower density, but a closer outline is safer.",
           overhang.covered_share < kLeastShareOfSoundRegion
               ? " Its scale may be wrong, so check its units and roi_pixel_size."
               : ""));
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
  if (observed.overhang) PresentOverhang(observed, *observed.overhang, noun, result);
  result.Add("region", RegionTable(observed.region));
  result.Add(MakeEstimate("area", Exactly(observed.region.area()), Origin::kMeasured, "nm^2"));
  Estimate points = MakeEstimate("points", Exactly(observed.count()), Origin::kMeasured);
  points.label = Text("Number of ", noun, "s in it");
  result.Add(std::move(points));
}

}  // namespace unblink
