#pragma once

#include <optional>
#include <string>

#include "unblink/geometry/rectangle.h"
#include "unblink/table/table_options.h"

namespace unblink {

// The options of every analysis of a table. An empty one is found from the table.
struct CommonOptions : TableOptions {
  std::optional<double> frame_rate;  // Per second. If empty, times are in frames.
  // Only the localizations in both of these are analysed. The window is in nm. The ROI is the
  // UTF-8 path of an ImageJ .roi, a RoiSet.zip, GeoJSON, Picasso's picks or a list of corners, or
  // else GeoJSON text.
  std::optional<Rectangle> window;
  std::optional<std::string> roi;
  // In nm, of the image on which ROIs were drawn. If empty, the camera's, or 1 for GeoJSON.
  std::optional<double> roi_pixel_size;
  // The frames to analyse, both included, as the table numbers them.
  std::optional<int> first_frame;
  std::optional<int> last_frame;
  // A place with no cell, from which to measure the background. They are given as the two above.
  std::optional<Rectangle> background_window;
  std::optional<std::string> background_roi;
  int seed = 0;                // The same seed gives the same result.
  std::optional<int> threads;  // If empty, one for each core. The result does not depend on it.

  // Corrects the drift first, as Undrift does. Regions and results are then in its coordinates.
  bool undrift = false;
};

}  // namespace unblink
