// The parts of which figures and reports are made.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "drawing/canvas.h"
#include "views/rendering.h"

namespace unblink {

// What a legend calls the column "theory".
std::string_view LabelOfTheory(Group group);

// Of any kind, a map too.
void DrawCurve(Canvas& canvas, const Rectangle& box, const Curve& curve);
void DrawMap(Canvas& canvas, const Rectangle& box, const Curve& map);

struct ImagePanel {
  bool of_molecules = false;
  Colouring colouring = Colouring::kAuto;
  Rectangle view;                   // In nm. It is widened to the shape of the box.
  std::optional<Rectangle> framed;  // The place of a close-up.
  double dots_per_inch = 0;

  int PixelsAcross(const Rectangle& box) const {
    return static_cast<int>((box.x1 - box.x0) / 72 * dots_per_inch);
  }
};

// Fills the box with a rendering, the region's outline and a scale bar.
void DrawImage(Canvas& canvas, const Rectangle& box, const Scene& scene, const ImagePanel& panel);

// A slice of the sample, seen from the side and true to scale, with z upwards.
struct SidePanel {
  Side side = Side::kAlongX;
  Rectangle through;  // In nm. The slice is as thick as this, and at least as long.
  Rectangle extent;   // Of the field, in nm.
  double z_low = 0;
  double z_high = 0;
};

// Where a side panel's picture goes, and what it shows.
struct SideFrame {
  Rectangle box;  // No higher than the depth needs.
  SideView view;
  Rectangle slice;  // In x and y.
};

// The height that the panel's picture takes at most, in a box of this width.
double HeightOfSidePanel(const SidePanel& panel, double width);

// Draws the axis of z on the left of the box.
SideFrame DrawSideFrame(Canvas& canvas, const Rectangle& box, const SidePanel& panel);

// "Side view x-z, y from 1000 to 2000 nm".
std::string TitleOf(const SidePanel& panel);

// `image` says how it is coloured. Its view is not used.
void DrawSideImage(Canvas& canvas, const Rectangle& box, const Scene& scene,
                   const ImagePanel& image, const SidePanel& panel);

// Each fills the box with the rows of the table "orientations", as rods or, if they have a head and
// a tail, as arrows.
void DrawRods(Canvas& canvas, const Rectangle& box, const Table& orientations, const Table& region,
              const ImagePanel& panel);
void DrawSideRods(Canvas& canvas, const Rectangle& box, const Table& orientations,
                  const SidePanel& panel);
ColourKey KeyOfRods(const Table& orientations);

// The same middle, in the shape of the box.
Rectangle WidenedTo(const Rectangle& box, const Rectangle& view);

// Over a picture of `view` that fills the box: the region's outline, any frame, and a scale bar.
void DrawOverlay(Canvas& canvas, const Rectangle& box, const Rectangle& view, const Table& region,
                 const std::optional<Rectangle>& framed);

// In one row, from a top left corner.
void DrawKey(Canvas& canvas, const Point& corner, const ColourKey& key);

}  // namespace unblink
