#include "analysis/selection.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

#include <boost/math/special_functions/gamma.hpp>

#include "base/text.h"
#include "blinking/always_lit.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

constexpr std::size_t kFewestLocalizations = 50;
constexpr double kFewestFrames = 20;

std::string Extent(const Rectangle& box) {
  return Text("x from ", std::floor(box.x0), " to ", std::ceil(box.x1), " nm and y from ",
              std::floor(box.y0), " to ", std::ceil(box.y1), " nm");
}

Rectangle WithinField(const Quantities& table, std::string_view key, const Rectangle& rectangle,
                      const Rectangle& field) {
  if (const auto shared = Overlap(rectangle, field)) return *shared;
  table.Fail(Text("the ", key, " lies outside the data, which cover ", Extent(field)));
}

void RequireEnough(const Quantities& table, const Recording& recording) {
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

// One absurd uncertainty would otherwise outweigh its molecule, or reach across the field.
void LimitUncertainties(Recording& recording) {
  std::vector<double> stated;
  stated.reserve(recording.localizations.size());
  for (const Localization& l : recording.localizations) stated.push_back(l.uncertainty);
  const double median = Quantile(std::move(stated), 0.5);
  recording.median_uncertainty = median;
  for (Localization& l : recording.localizations) {
    l.uncertainty = std::clamp(l.uncertainty, median / 100, median * 100);
  }
}

std::string DescribeSpots(const std::vector<LitSpot>& spots) {
  std::size_t rows = 0;
  for (const LitSpot& spot : spots) rows += spot.localizations;
  return Text("Left out ", Counted(spots.size(), "spot"), " (", Counted(rows, "row"),
              ") lit in most frames, as a fiducial bead is. The first is at x = ",
              std::round(spots.front().x), " nm, y = ", std::round(spots.front().y),
              " nm, and lit in ", Percent(spots.front().lit_share), " of the frames.");
}

// The background's density times the window's area, over the localizations in the window
// (Jensen, Williamson and Hahn, 2022). The interval is the exact one for a Poisson count.
Interval NoiseFromRegion(const Quantities& table, double count, double area,
                         const Recording& recording) {
  const double per_count = recording.window.Area() / area / recording.count();
  if (count * per_count > 0.95) {
    table.Fail(Text("the background_window is ", Percent(count * per_count),
                    " as dense as the region analysed, so it cannot be background only. Choose a "
                    "place with no cell in it"));
  }
  return {count * per_count, count > 0 ? boost::math::gamma_p_inv(count, 0.025) * per_count : 0,
          std::min(boost::math::gamma_p_inv(count + 1, 0.975) * per_count, 1.0)};
}

}  // namespace

Selection SelectRecording(const Quantities& table, const BlinkingOptions& options,
                          std::vector<std::string>& warnings, Runner& runner) {
  if (options.noise_fraction && options.background_window) {
    throw OptionError("give noise_fraction or background_window, not both");
  }
  if (options.first_frame && options.last_frame && *options.first_frame > *options.last_frame) {
    throw OptionError(Text("first_frame is ", *options.first_frame,
                           "; it must not be after last_frame, which is ", *options.last_frame));
  }
  Selection selection{{RawLocalizations(table, warnings)}};
  Recording& recording = selection.recording;
  std::vector<Localization>& kept = recording.localizations;
  // Nothing tells us that the camera saw more than this.
  const Rectangle field = FieldAround(kept);
  recording.window = WithinField(table, "window", options.window.value_or(field), field);
  recording.first_frame = std::max(kept.front().frame, options.first_frame.value_or(0));
  recording.last_frame = std::min(kept.back().frame, options.last_frame.value_or(kLargestFrame));
  if (recording.first_frame > recording.last_frame) {
    table.Fail(Text("first_frame and last_frame leave no rows: the table runs from frame ",
                    kept.front().frame, " to ", kept.back().frame));
  }
  std::erase_if(kept, [&](const Localization& l) {
    return l.frame < recording.first_frame || l.frame > recording.last_frame;
  });

  // Beads are set aside over the whole field, so that none counts as background either.
  if (!kept.empty()) {
    LimitUncertainties(recording);
    const std::vector<LitSpot> spots = RemoveAlwaysLitSpots(recording, runner);
    if (!spots.empty()) warnings.push_back(DescribeSpots(spots));
    if (!spots.empty() && kept.size() < kFewestLocalizations) {
      table.Fail("the table holds little but spots that are lit in most frames, such as beads");
    }
  }
  const auto inside = [](const Rectangle& region) {
    return [region](const Localization& l) { return region.Contains(l.x, l.y); };
  };
  const Rectangle background =
      WithinField(table, "background_window", options.background_window.value_or(field), field);
  const auto background_count =
      static_cast<double>(std::ranges::count_if(kept, inside(background)));
  std::erase_if(kept, std::not_fn(inside(recording.window)));
  RequireEnough(table, recording);
  LimitUncertainties(recording);

  if (options.background_window) {
    selection.noise_fraction =
        NoiseFromRegion(table, background_count, background.Area(), recording);
  } else if (options.noise_fraction) {
    selection.noise_fraction = Exactly(*options.noise_fraction);
  }
  return selection;
}

}  // namespace unblink
