#pragma once

#include <string>
#include <vector>

#include "drawing/raster.h"
#include "unblink/analysis/result.h"

namespace unblink {

// All that is decided in drawing a map, so that every host shows the same.
struct MapView {
  // A step of the colour scale. Only some have a label.
  struct Shade {
    Colour colour;
    std::string label;
  };
  // Closed lines around the significant cells of one side, each followed by a NaN.
  struct Outline {
    std::string label;
    Colour colour;
    std::vector<double> xs;
    std::vector<double> ys;
  };

  std::vector<double> x_edges;  // Of the cells.
  std::vector<double> y_edges;
  std::vector<double> cells;  // Each one's place in `scale`, x changing fastest. NaN for no value.
  std::vector<Shade> scale;   // From far below the theory to far above it.
  std::string scale_label;
  Colour no_value = {175, 175, 175};
  std::vector<Outline> outlines;  // None is empty.
  std::string remark;             // For the legend. It may be empty.
};

// Throws DataError unless the rows are a full grid of rising arguments.
MapView ViewOfMap(const Curve& map);

}  // namespace unblink
