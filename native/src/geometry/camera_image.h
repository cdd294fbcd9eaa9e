#pragma once

#include "geometry/points.h"

namespace unblink {

// How the camera's image lies among a table's positions. The default is the same corner and axes.
struct CameraImage {
  bool x_is_row = false;
  Point corner;       // Of the image, in pixels along the table's axes.
  double aspect = 1;  // A pixel's size along the table's y, over that along its x.

  // From ImageJ's coordinates on that image. `pixel` is in nm, along the table's x.
  Point InTable(Point on_image, double pixel) const {
    if (x_is_row) on_image = {on_image.y, on_image.x};
    return {(on_image.x + corner.x) * pixel, (on_image.y + corner.y) * pixel * aspect};
  }

  // By more than the half pixel by which programs' habits differ.
  bool IsDisplaced() const {
    return x_is_row || std::max(std::abs(corner.x), std::abs(corner.y)) >= 1;
  }

  // Whether an image with pixels of this size is the camera's, and not a rendering.
  bool HasPixelsOf(double size, double pixel) const {
    constexpr double kRounding = 0.01;  // As between 107 and 106.67 nm.
    return std::abs(size / pixel - 1) < kRounding ||
           std::abs(size / (pixel * aspect) - 1) < kRounding;
  }
};

}  // namespace unblink
