#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "drawing/lettering.h"
#include "views/panels.h"

namespace unblink {
namespace {

// On a black plate, so that it can be read over any data.
void DrawScaleBar(Canvas& canvas, const Rectangle& box, const ScaleBar& bar, double zoom) {
  constexpr double kMargin = 4;
  const double length = bar.length * zoom;
  const double width = std::max(length, WidthOf(bar.label, Canvas::kFontSize));
  const double middle = box.x1 - kMargin - width / 2;
  const double level = box.y1 - kMargin;
  canvas.Add(Canvas::Area{CornersOf({middle - width / 2 - 2, level - 10, box.x1, box.y1}), kBlack});
  canvas.Add(
      Canvas::Line{{{middle - length / 2, level}, {middle + length / 2, level}}, kWhite, 1.5});
  canvas.Add(Canvas::Words{{middle, level - 3}, bar.label, Canvas::Anchor::kMiddle, kWhite});
}

}  // namespace

Rectangle WidenedTo(const Rectangle& box, const Rectangle& view) {
  const double width_over_height = (box.x1 - box.x0) / (box.y1 - box.y0);
  const double half = std::max(view.x1 - view.x0, (view.y1 - view.y0) * width_over_height) / 2;
  const Point middle = {(view.x0 + view.x1) / 2, (view.y0 + view.y1) / 2};
  return {middle.x - half, middle.y - half / width_over_height, middle.x + half,
          middle.y + half / width_over_height};
}

void DrawImage(Canvas& canvas, const Rectangle& box, const Scene& scene, const ImagePanel& panel) {
  const Rectangle view = WidenedTo(box, panel.view);
  Rendering rendering =
      Render(scene, {panel.of_molecules, panel.colouring, view, panel.PixelsAcross(box)});
  canvas.Add(Canvas::Picture{box, std::move(rendering.raster)});
  DrawOverlay(canvas, box, view, scene.region, panel.framed);
}

void DrawOverlay(Canvas& canvas, const Rectangle& box, const Rectangle& view, const Table& region,
                 const std::optional<Rectangle>& framed) {
  const double zoom = (box.x1 - box.x0) / (view.x1 - view.x0);
  const auto outline = [&](Ring ring, const Colour& colour) {
    for (Point& p : ring) p = {box.x0 + (p.x - view.x0) * zoom, box.y0 + (p.y - view.y0) * zoom};
    ring.push_back(ring.front());
    canvas.Add(Canvas::Line{std::move(ring), colour});
  };
  canvas.Add(Canvas::Clip{box});
  for (const Ring& ring : OutlinesIn(region)) outline(ring, kSkyBlue);
  if (framed) outline(CornersOf(*framed), kWhite);
  canvas.Add(Canvas::Clip{});
  DrawScaleBar(canvas, box, ScaleBarFor(view), zoom);
}

void DrawKey(Canvas& canvas, const Point& corner, const ColourKey& key) {
  constexpr double kSwatch = 6;
  constexpr double kGap = 2.5;
  double x = corner.x;
  const auto write = [&](const std::string& text) {
    if (text.empty()) return;
    canvas.Add(Canvas::Words{{x, corner.y + kSwatch - 0.5}, text});
    x += WidthOf(text, Canvas::kFontSize) + kGap;
  };
  for (const auto& [label, colours, end_label] : key.entries) {
    write(label);
    const bool is_ramp = !label.empty();
    const std::size_t steps = is_ramp ? 8 : 1;  // Between two of the colours.
    const double step = kSwatch / (is_ramp ? 4 : 1);
    const double end = x + step * static_cast<double>((colours.size() - 1) * steps + 1);
    for (std::size_t i = 0; i <= (colours.size() - 1) * steps; ++i, x += step) {
      const Colour colour =
          Blend(colours[i / steps], colours[std::min(i / steps + 1, colours.size() - 1)],
                static_cast<double>(i % steps) / static_cast<double>(steps));
      canvas.Add(Canvas::Area{CornersOf({x, corner.y, end, corner.y + kSwatch}), colour});
    }
    x += kGap;
    write(end_label);
    x += 2 * kGap;
  }
}

}  // namespace unblink
