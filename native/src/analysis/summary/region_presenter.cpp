#include "analysis/summary/region_presenter.h"

#include <utility>

#include "analysis/summary/depth_presenter.h"
#include "results/columns.h"
#include "stages/selection.h"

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
  std::string message = Text("The region given overhangs the data: the ", noun,
                             "s reach over only ", Percent(overhang.covered_share), " of it.");
  if (overhang.is_cut) message += " It was cut to the box around them.";
  const bool is_bare_but_even = overhang.has_bare_part && !observed.density;
  if (is_bare_but_even) {
    message += " Empty space looks like clustering, so check the region.";
  } else if (overhang.has_bare_part) {
    message += " The rest was allowed for as a lower density, but a closer outline is safer.";
  }
  if (overhang.covered_share < kLeastShareOfSoundRegion)
    message +=
        " Its scale may be wrong: a window is in nm, and a ROI's pixels are of roi_pixel_size.";
  result.Flag(
      is_bare_but_even ? DiagnosticCode("empty_region") : DiagnosticCode("region_overhangs"),
      message);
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
  PresentSlab(observed, noun, result);
}

}  // namespace unblink
