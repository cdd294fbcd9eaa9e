#include "analysis/common/roi_presenter.h"

#include <string_view>

#include "base/text.h"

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

}  // namespace

void PresentRoiReading(const Selection& selection, ResultBuilder& result) {
  if (const std::optional<MisplacedRoi>& misplaced = selection.misplaced_roi) {
    result.Flag("region_scale",
                Text("The region's scale looks wrong: only ", Percent(misplaced->share_in_field),
                     " of the ROI lies within the data. It covers ", Extent(misplaced->roi),
                     ", and the data ", Extent(misplaced->field),
                     ". If it was drawn on a magnified image, set roi_pixel_size to the size of "
                     "that image's pixels."));
  }
  Present(selection.roi_reading, "ROI", result);
  Present(selection.background_reading, "background ROI", result);
}

}  // namespace unblink
