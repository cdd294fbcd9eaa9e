#pragma once

#include <optional>
#include <string>

#include "unblink/geometry/rectangle.h"
#include "unblink/table/table_options.h"

namespace unblink {

// The options of every analysis of a table. An empty one is found from the table. Lengths are in
// nm. docs/options.md explains each.
struct CommonOptions : TableOptions {
  std::optional<double> frame_rate;  // Per second. If empty, times are in frames.
  std::optional<Rectangle> window;
  std::optional<std::string> roi;  // A UTF-8 path, or GeoJSON text.
  std::optional<double> roi_pixel_size;
  std::optional<int> first_frame;
  std::optional<int> last_frame;
  std::optional<Rectangle> background_window;
  std::optional<std::string> background_roi;
  int seed = 0;
  std::optional<int> threads;
};

}  // namespace unblink
