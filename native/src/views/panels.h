// The parts of which figures and reports are made.
#pragma once

#include <optional>
#include <string_view>

#include "drawing/canvas.h"
#include "views/rendering.h"

namespace unblink {

void DrawCurve(Canvas& canvas, const Rectangle& box, const Curve& curve);

struct ImagePanel {
  bool of_molecules = false;
  Colouring colouring = Colouring::kAuto;
  Rectangle view;                   // In nm. It is widened to the shape of the box.
  std::optional<Rectangle> framed;  // The place of a close-up.
  double dots_per_inch = 0;
};

// Fills the box with a rendering, the region's outline and a scale bar.
void DrawImage(Canvas& canvas, const Rectangle& box, const Scene& scene, const ImagePanel& panel);

// In one row, from a top left corner.
void DrawKey(Canvas& canvas, const Point& corner, const ColourKey& key);

}  // namespace unblink
