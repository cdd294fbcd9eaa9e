#include "analysis/common/declarations.h"

#include "analysis/common/shared_options.h"
#include "table/columns/quantities.h"

namespace unblink {
namespace {

using namespace shared_options;

OptionSpec Name(const char* key, const char* label, const char* help, bool advanced = true) {
  return {
      .key = key, .label = label, .help = help, .advanced = advanced, .kind = OptionKind::kText};
}
OptionSpec Threads() {
  return {"threads",
          "Threads",
          "",
          {1, 1024},
          "How many processor cores to use; the result does not depend on it."};
}

void AddUnit(LengthUnit& member, const char* key, const char* label, const char* help,
             BoundOptions& bound) {
  bound.Add(member, {.key = key, .label = label, .help = help},
            {kLengthUnits.begin(), kLengthUnits.end()});
}

void AddTableOptions(TableOptions& options, BoundOptions& bound) {
  bound.Add(options.channel,
            Name("channel", "Channel", "Which channel to take, if the table has several.", kBasic));
  bound.Add(options.pixel_size, PixelSize());
  bound.Add(options.filter,
            Name("filter", "Filter",
                 "Take only the rows that meet this, as in: uncertainty < 30 and intensity > 500.",
                 kBasic));
  bound.Add(options.x_column,
            Name("x_column", "Column of x", "The header or number of the column that holds x."));
  bound.Add(options.y_column,
            Name("y_column", "Column of y", "The header or number of the column that holds y."));
  bound.Add(options.z_column, Name("z_column", "Column of z", "The column that holds z, or none."));
  bound.Add(options.frame_column,
            Name("frame_column", "Column of frames", "The column that holds the frame, or none."));
  bound.Add(options.uncertainty_column,
            Name("uncertainty_column", "Column of uncertainty",
                 "The column that holds the localization error along one axis, or none. Never "
                 "the width of the spot."));
  bound.Add(options.channel_column,
            Name("channel_column", "Column of channels",
                 "The column that holds the channel, or none to pool all channels."));
  AddUnit(options.position_unit, "position_unit", "Unit of positions",
          "The unit of x and y, and of other lengths that state none.", bound);
  AddUnit(options.uncertainty_unit, "uncertainty_unit", "Unit of uncertainty",
          "The unit of the uncertainty.", bound);
  // Few tables need the columns and units, so they end every form.
  bound.KeepLast(8);
}

}  // namespace

BoundOptions Bind(TableOptions& options) {
  BoundOptions bound;
  AddTableOptions(options, bound);
  return bound;
}

BoundOptions Bind(UndriftOptions& options) {
  BoundOptions bound = Bind(static_cast<TableOptions&>(options));
  bound.Add(options.threads, Threads());
  return bound;
}

BoundOptions Bind(CommonOptions& options) {
  BoundOptions bound;
  bound.Add(options.frame_rate,
            FrameRate("The camera's frames per second; without it, times are in frames."));
  AddTableOptions(options, bound);
  bound.Add(options.undrift,
            {.key = "undrift",
             .label = "Correct drift",
             .help = "Correct the drift first. Regions and results are then those of the sample at "
                     "its mean position.",
             .advanced = kBasic});
  bound.Add(options.window, Window("Analyse only the localizations in this rectangle."));
  bound.Add(options.roi, Roi("Analyse only those in this ImageJ .roi, RoiSet.zip, GeoJSON, file of "
                             "Picasso's picks or list of corners."));
  bound.Add(options.roi_pixel_size, RoiPixelSize());
  bound.Add(options.first_frame,
            {"first_frame", "First frame", "", kFrames, "Leave out the frames before this one."});
  bound.Add(options.last_frame, LastFrame("Leave out the frames after this one."));
  bound.Add(options.background_window,
            {"background_window", "Background window", "nm", kPlaces,
             "A rectangle with no cell in it, from which to measure the background."});
  bound.Add(options.background_roi,
            {"background_roi",
             "Background ROI",
             "",
             {},
             "A region with no cell in it, from which to measure the background."});
  bound.Add(options.seed, Seed());
  bound.Add(options.threads, Threads());
  return bound;
}

}  // namespace unblink
