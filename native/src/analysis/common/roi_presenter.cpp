#include "analysis/common/roi_presenter.h"

#include <string_view>
#include <utility>

#include "analysis/common/selection_presenter.h"
#include "base/text.h"
#include "data/table_camera.h"

namespace unblink {
namespace {

void Present(const RegionReading& reading, std::string_view name, ResultBuilder& result) {
  if (reading.left_out > 0) {
    result.Flag("roi_marks", Text("Left out ", Counted(reading.left_out, "selection"), " of the ",
                                  name, " with no area, such as a line or a point."));
  }
  if (reading.is_given_scale_unused) {
    result.Flag("roi_unit",
                Text("The ", name, " states its own unit, so roi_pixel_size was not used for it."));
  }
  if (reading.assumed_pixel) {
    result.Flag("roi_unit",
                Text("The corners of the ", name, " state no unit, and were taken for pixels of ",
                     *reading.assumed_pixel,
                     " nm. If the image had a scale, ImageJ saved them in its unit: then set "
                     "roi_pixel_size to 1000 for micrometres, or to 1 for nm."));
  }
}

void PresentPlacement(const Quantities& table, DrawnOn drawn_on, std::string_view name,
                      ResultBuilder& result) {
  const Program& program = *table.format().program;
  const CameraImage image = CameraImageOf(table.table());
  const auto say = [&](const auto&... parts) {
    result.Flag("roi_placed", Text("The ", name, " was taken to be drawn on ", parts...));
  };
  if (drawn_on == DrawnOn::kUnknownImage && (image.x_is_row || program.image.counts_from_sensor)) {
    say("a rendering of the table. If it was drawn on the camera's image, which ", program.name,
        " places otherwise, give pixel_size in place of roi_pixel_size.");
  }
  if (drawn_on != DrawnOn::kCamerasImage) return;
  if (image.x_is_row) {
    say("the camera's image. Its axes were swapped, since ", program.name, "'s x is the row.");
  } else if (image.IsDisplaced()) {
    const Point corner = image.InTable({}, table.pixel_size().value_or(0));
    say("the camera's image, whose corner lies at ", PlaceText(corner),
        " in this table. That allows for the crop in which the spots were localized.");
  } else if (program.image.counts_from_sensor && !table.table().source().pixel_size) {
    say("an image of the whole sensor, from whose corner ", program.name,
        " counts. If the camera read out only a part, use the .mat file, which records that.");
  }
}

}  // namespace

void PresentRoiReading(const Quantities& table, const Selection& selection, ResultBuilder& result) {
  if (const std::optional<MisplacedRoi>& misplaced = selection.misplaced_roi) {
    result.Flag("region_scale",
                Text("The region's scale looks wrong: only ", Percent(misplaced->share_in_field),
                     " of the ROI lies within the data. It covers ", Extent(misplaced->roi),
                     ", and the data ", Extent(misplaced->field),
                     ". If it was drawn on a magnified image, set roi_pixel_size to the size of "
                     "that image's pixels."));
  }
  for (const auto& [reading, name] : {std::pair(selection.roi_reading, "ROI"),
                                      std::pair(selection.background_reading, "background ROI")}) {
    Present(reading, name, result);
    PresentPlacement(table, reading.drawn_on, name, result);
  }
}

}  // namespace unblink
