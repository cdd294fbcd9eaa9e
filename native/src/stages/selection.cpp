#include "stages/selection.h"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string_view>
#include <utility>
#include <vector>

#include <boost/math/special_functions/gamma.hpp>

#include "base/text.h"
#include "data/table_camera.h"
#include "data/table_rows.h"
#include "drift/depth_drift.h"
#include "geometry/polygon_algebra.h"
#include "screening/frame_gaps.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

constexpr std::string_view kCheckScale = ". If the ROI's scale is wrong, set roi_pixel_size";

Region WithinField(const Quantities& table, std::string_view name, const Region& region,
                   const Rectangle& field, bool is_drawn) {
  if (const auto shared = Intersection(region, field)) return *shared;
  table.Fail(Text("the ", name, " lies outside the data, which cover ", Extent(field),
                  ". It covers ", Extent(region.box()), is_drawn ? kCheckScale : ""));
}

// For a ROI that leaves out some rows, and holds `rows`. `analysed` is its part within the field.
std::optional<MisplacedRoi> CheckRoi(const Quantities& table, const Region& roi,
                                     const Region& analysed, const Rectangle& field,
                                     std::size_t rows, std::size_t fewest) {
  if (rows < fewest) {
    table.Fail(Text("the ROI holds too few rows: ", rows, ", in ", AreaText(roi), ". It covers ",
                    Extent(roi.box()), ", and the data ", Extent(field), ". Use a larger region",
                    kCheckScale));
  }
  const double share = analysed.area() / roi.area();
  // One that reaches all around the data, as an inverted selection does, misses rows by design. The
  // share is a judgement, since a few fits lie just beyond the image.
  constexpr double kNearlyAll = 0.99;
  const bool surrounds_data =
      Overlap(roi.box(), field).value_or(field).Area() >= kNearlyAll * field.Area();
  if (share >= kLeastShareOfSoundRegion || surrounds_data) return std::nullopt;
  return MisplacedRoi{roi.box(), field, share};
}

void RequireRawRows(const Quantities& table) {
  if (const auto row = FirstMergedRow(table)) {
    table.FailAt(
        *row,
        "the rows are already merged (this one holds several detections), so the rates of "
        "blinking can no longer be measured. Use the table as it was before merging or linking "
        "(in ThunderSTORM, press Reset and export again). Merged rows can still be "
        "corrected and tested for clustering");
  }
}

void KeepFrames(const Quantities& table, const SelectionSettings& settings, Recording& recording) {
  if (settings.first_frame && settings.last_frame && *settings.first_frame > *settings.last_frame) {
    throw OptionError(Text("first_frame is ", *settings.first_frame,
                           "; it must not be after last_frame, which is ", *settings.last_frame));
  }
  if (settings.first_frame || settings.last_frame) table.Require(Role::kFrame);
  std::vector<Localization>& kept = recording.localizations;
  recording.first_frame = std::max(kept.front().frame, settings.first_frame.value_or(0));
  recording.last_frame = std::min(kept.back().frame, settings.last_frame.value_or(kLargestFrame));
  const std::string range = Text(kept.front().frame, " to ", kept.back().frame);
  std::erase_if(kept, [&](const Localization& l) {
    return l.frame < recording.first_frame || l.frame > recording.last_frame;
  });
  if (kept.empty())
    table.Fail(Text("first_frame and last_frame leave no rows: the table runs from frame ", range));
}

void RequireEnoughForBlinking(const Quantities& table, const Recording& recording) {
  const std::size_t count = recording.localizations.size();
  if (count > 1 && recording.localizations.front().frame == recording.localizations.back().frame) {
    table.Fail(Text("all localizations are in one frame (", recording.localizations.front().frame,
                    "), so there is no blinking to measure. Use the table of the whole movie. To "
                    "study the positions alone, set rows to molecules or positions"));
  }
  if (count < kFewestLocalizations) {
    table.Fail(Text("too few rows to fit: ", count, " usable",
                    count < table.table().rows() ? Text(" of ", table.table().rows()) : "",
                    ", and at least ", kFewestLocalizations,
                    " are needed. Use a larger region or more frames"));
  }
  if (!recording.IsMovie()) {
    table.Fail(Text("too few frames to measure blinking: ", recording.frames(), ", and at least ",
                    kFewestFrames,
                    " are needed. To test the positions alone for clustering, set rows to "
                    "molecules or positions"));
  }
}

// The interval is the exact one for a Poisson count.
Interval DensityIn(const Region& region, const std::vector<Localization>& rows) {
  const auto count = static_cast<double>(
      std::ranges::count_if(rows, [&](const Point& p) { return region.Contains(p); }));
  return Interval{count, count > 0 ? boost::math::gamma_p_inv(count, 0.025) : 0,
                  boost::math::gamma_p_inv(count + 1, 0.975)} *
         (1 / region.area());
}

}  // namespace

std::string AreaText(const Region& region) {
  return Text(Rounded(region.area() / 1e6, 4), " um^2");
}

std::string Extent(const Rectangle& box) {
  return Text("x from ", std::floor(box.x0), " to ", std::ceil(box.x1), " nm and y from ",
              std::floor(box.y0), " to ", std::ceil(box.y1), " nm");
}

std::optional<DrawnRegion> RegionRequest::Read(const RegionScale& scale, Runner& runner) const {
  if (!roi) return window ? std::optional(DrawnRegion{Region(*window)}) : std::nullopt;
  DrawnRegion drawn = ReadRegion(*roi, scale, runner);
  if (!window) return drawn;
  std::optional<Region> shared = Intersection(drawn.region, *window);
  if (!shared) {
    throw DataError(Text("the region is empty: the ROI covers ", Extent(drawn.region.box()),
                         ", and the window ", Extent(*window), kCheckScale));
  }
  drawn.region = std::move(*shared);
  return drawn;
}

Selection SelectRows(const Quantities& table, const SelectionSettings& settings, RowUse use,
                     Runner& runner) {
  table.RequireOneChannel();
  const bool of_movie = use != RowUse::kPositions;
  if (of_movie) table.Require(Role::kFrame);
  if (use == RowUse::kBlinking) RequireRawRows(table);
  const RegionScale scale{settings.roi_pixel_size, table.pixel_size(),
                          CameraImageOf(table.table())};
  // Filled step by step: GCC 12 destroys a nested aggregate twice if a later initializer throws.
  Selection selection;
  Recording& recording = selection.recording;
  std::vector<Localization>& kept = recording.localizations;
  TableRows rows = ReadRows(table, runner);
  kept = std::move(rows.usable);
  selection.unusable = rows.unusable;
  selection.has_uncertainty = table.Find(Role::kUncertainty).has_value();
  if (std::optional<DrawnRegion> drawn = settings.analysed.Read(scale, runner)) {
    selection.region = std::move(drawn->region);
    selection.roi_reading = drawn->reading;
  }
  selection.screening = ScreenRows(table, recording, selection.region);

  // Nothing tells us that the camera saw more than this.
  const Rectangle field = FieldAround(kept);
  const Region analysed = WithinField(table, settings.analysed.roi ? "ROI" : "window",
                                      selection.region.value_or(Region(field)), field,
                                      settings.analysed.roi.has_value());
  recording.window = analysed.box();
  recording.area = analysed.area();
  KeepFrames(table, settings, recording);
  if (of_movie) CloseFrameGaps(recording);
  ScreenRecording(table, recording, selection.screening, runner);
  if (const auto background = settings.background.Read(scale, runner)) {
    selection.background_reading = background->reading;
    selection.background_density =
        DensityIn(WithinField(table, "background region", background->region, field,
                              settings.background.roi.has_value()),
                  kept);
  }
  const std::size_t rows_in_field = kept.size();
  std::erase_if(kept, [&](const Point& point) { return !analysed.Contains(point); });
  try {
    if (settings.analysed.roi && selection.region && kept.size() < rows_in_field) {
      selection.misplaced_roi = CheckRoi(table, *selection.region, analysed, field, kept.size(),
                                         of_movie ? kFewestLocalizations : 1);
    }
    if (of_movie) RequireEnoughForBlinking(table, recording);
  } catch (const DataError& error) {
    if (kept.empty() || kept.size() >= kFewestLocalizations || rows_in_field < kFewestLocalizations)
      throw;
    throw SparseRegion(error.what());
  }
  if (kept.empty()) return selection;
  LimitUncertainties(recording);
  RefuseOverfullPlaces(table, recording);
  selection.drift = FindDrift(recording, selection.screening.beads, runner);
  selection.screening.depths.drift = DriftOfDepth(recording);
  return selection;
}

}  // namespace unblink
