#include "analysis/selection.h"

#include <algorithm>
#include <cmath>

#include <boost/math/special_functions/gamma.hpp>

#include "base/text.h"
#include "geometry/polygon_algebra.h"
#include "screening/screening.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

constexpr std::size_t kFewestLocalizations = 50;
constexpr double kFewestFrames = 20;

std::string Extent(const Rectangle& box) {
  return Text("x from ", std::floor(box.x0), " to ", std::ceil(box.x1), " nm and y from ",
              std::floor(box.y0), " to ", std::ceil(box.y1), " nm");
}

Region WithinField(const Quantities& table, std::string_view name, const Region& region,
                   const Rectangle& field) {
  if (const auto shared = Intersection(region, field)) return *shared;
  table.Fail(Text("the ", name, " lies outside the data, which cover ", Extent(field),
                  ". It covers ", Extent(region.box())));
}

void RequireRawRows(const Quantities& table) {
  table.Require(Role::kFrame);
  if (const auto row = FirstMergedRow(table)) {
    table.FailAt(*row,
                 "the rows are already merged (this one holds several detections), so the blinking "
                 "can no longer be measured. Use the table as it was before merging or linking "
                 "(in ThunderSTORM, press Reset and export again). Merged rows can still be tested "
                 "for clustering");
  }
}

void KeepFrames(const Quantities& table, const CommonOptions& options, Recording& recording) {
  if (options.first_frame && options.last_frame && *options.first_frame > *options.last_frame) {
    throw OptionError(Text("first_frame is ", *options.first_frame,
                           "; it must not be after last_frame, which is ", *options.last_frame));
  }
  if (options.first_frame || options.last_frame) table.Require(Role::kFrame);
  std::vector<Localization>& kept = recording.localizations;
  recording.first_frame = std::max(kept.front().frame, options.first_frame.value_or(0));
  recording.last_frame = std::min(kept.back().frame, options.last_frame.value_or(kLargestFrame));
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
                    "), so there is no blinking to measure. Use the table of the whole movie"));
  }
  if (count < kFewestLocalizations) {
    table.Fail(Text("too few rows to fit: ", count, " usable",
                    count < table.table().rows() ? Text(" of ", table.table().rows()) : "",
                    ", and at least ", kFewestLocalizations,
                    " are needed. Use a larger region or more frames"));
  }
  if (recording.frames() < kFewestFrames) {
    table.Fail(Text("too few frames to measure blinking: ", recording.frames(), ", and at least ",
                    kFewestFrames, " are needed"));
  }
}

// One absurdly small uncertainty would otherwise outweigh the rest of its molecule.
void LimitUncertainties(Recording& recording) {
  const double median = MedianUncertainty(recording.localizations);
  recording.median_uncertainty = median;
  for (Localization& l : recording.localizations)
    l.uncertainty = std::max(l.uncertainty, median / 100);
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

std::optional<Interval> Selection::NoiseFraction(const Quantities& table, double area,
                                                 double count) const {
  if (!background_density) return std::nullopt;
  Interval fraction = *background_density * (area / count);
  if (fraction.value > 0.95) {
    table.Fail(Text("the background region is ", Percent(fraction.value),
                    " as dense as the region analysed, so it cannot be background only. Choose a "
                    "place with no cell in it"));
  }
  fraction.high = std::min(fraction.high, 1.0);
  return fraction;
}

std::optional<Region> RequestedRegion(const std::optional<std::string>& roi,
                                      const std::optional<Rectangle>& window,
                                      const RegionScale& scale, Runner& runner) {
  if (!roi) return window ? std::optional(Region(*window)) : std::nullopt;
  Region drawn = ReadRegion(*roi, scale, runner);
  if (!window) return drawn;
  if (auto shared = Intersection(drawn, *window)) return shared;
  throw DataError(Text("the region is empty: the ROI covers ", Extent(drawn.box()),
                       ", and the window ", Extent(*window)));
}

Selection SelectRows(const Quantities& table, const CommonOptions& options, RowUse use,
                     std::vector<std::string>& warnings, Runner& runner) {
  table.RequireOneChannel();
  if (use == RowUse::kBlinking) RequireRawRows(table);
  const RegionScale scale{options.roi_pixel_size, table.pixel_size()};
  // Filled step by step: GCC 12 destroys a nested aggregate twice if a later initializer throws.
  Selection selection;
  selection.recording.localizations = UsableRows(table, warnings, runner);
  selection.region = RequestedRegion(options.roi, options.window, scale, runner);
  Recording& recording = selection.recording;
  std::vector<Localization>& kept = recording.localizations;
  Screening screening(table, warnings, runner);
  screening.CleanTable(kept, selection.region);
  // Nothing tells us that the camera saw more than this.
  const Rectangle field = FieldAround(kept);
  const Region analysed = WithinField(table, options.roi ? "ROI" : "window",
                                      selection.region.value_or(Region(field)), field);
  recording.window = analysed.box();
  recording.area = analysed.area();
  KeepFrames(table, options, recording);

  screening.CleanField(recording);
  if (const auto background =
          RequestedRegion(options.background_roi, options.background_window, scale, runner)) {
    selection.background_density =
        DensityIn(WithinField(table, "background region", *background, field), kept);
  }
  std::erase_if(kept, [&](const Point& point) { return !analysed.Contains(point); });
  if (use == RowUse::kBlinking) RequireEnoughForBlinking(table, recording);
  if (kept.empty()) return selection;
  LimitUncertainties(recording);
  screening.CheckRegion(recording);
  return selection;
}

}  // namespace unblink
