#include <algorithm>
#include <cmath>
#include <utility>

#include "drawing/axes.h"
#include "views/panels.h"

namespace unblink {
namespace {

// In points.
constexpr double kAxisWidth = 27;
constexpr double kLeastHeight = 56;
constexpr double kScaleBarHeight = 14;  // It stands below the points, since a slab fills its view.

// From this length on, in nm, micrometres are easier to read.
constexpr double kLongAxis = 5000;

std::pair<double, double> Along(Side side, const Rectangle& box) {
  return side == Side::kAlongX ? std::pair(box.x0, box.x1) : std::pair(box.y0, box.y1);
}

// In nm for each point of the canvas, so that the whole depth fits in `height`.
double ScaleOf(const SidePanel& panel, double width, double height) {
  const auto [from, to] = Along(panel.side, panel.through);
  return std::max((to - from) / width, (panel.z_high - panel.z_low) / (height - kScaleBarHeight));
}

void DrawAxisOfZ(Canvas& canvas, const SideFrame& frame) {
  constexpr double kLeastStep = 32;  // In points, before it is rounded down.
  const Rectangle& box = frame.box;
  const double low = frame.view.z_low;
  const double high = frame.view.z_high;
  const double scale = (high - low) / (box.y1 - box.y0);
  const double step = RoundStep(kLeastStep * scale);
  const double unit = std::max(-low, high) < kLongAxis ? 1 : 1000;
  const double first = std::ceil(low / step);
  for (int i = 0; (first + i) * step <= high; ++i) {
    const double z = (first + i) * step;
    const double y = box.y1 - (z - low) / scale;
    canvas.Add(Canvas::Line{{{box.x0 - 2, y}, {box.x0, y}}});
    canvas.Add(Canvas::Words{
        {box.x0 - 3, y + 2}, TickLabel(z / unit), Canvas::Anchor::kEnd, kBlack, kSmallFont});
  }
  canvas.Add(Canvas::Words{.at = {box.x0 - kAxisWidth + 6, (box.y0 + box.y1) / 2},
                           .text = unit == 1 ? "z (nm)" : "z (µm)",
                           .anchor = Canvas::Anchor::kMiddle,
                           .runs_up = true});
}

}  // namespace

double HeightOfSidePanel(const SidePanel& panel, double width) {
  const double across = width - kAxisWidth;
  const double depth = (panel.z_high - panel.z_low) / ScaleOf(panel, across, across);
  return std::max(depth + kScaleBarHeight, kLeastHeight);
}

SideFrame DrawSideFrame(Canvas& canvas, const Rectangle& box, const SidePanel& panel) {
  const double width = box.x1 - box.x0 - kAxisWidth;
  const double height = std::min(box.y1 - box.y0, HeightOfSidePanel(panel, box.x1 - box.x0));
  const double scale = ScaleOf(panel, width, height);
  const double top = (panel.z_low + panel.z_high + (height - kScaleBarHeight) * scale) / 2;
  // A slice that is longer than the close-up keeps to the field as far as it can.
  const auto [from, to] = Along(panel.side, panel.through);
  const auto [first, last] = Along(panel.side, panel.extent);
  const double half = width * scale / 2;
  double middle = (from + to) / 2;
  if (2 * half > to - from + scale) {
    const double slack = std::max((last - first) / 2 - half, 0.0);
    middle = std::clamp(middle, (first + last) / 2 - slack, (first + last) / 2 + slack);
  }
  const Rectangle& through = panel.through;
  const SideFrame frame{{box.x0 + kAxisWidth, box.y0, box.x1, box.y0 + height},
                        {panel.side, top - height * scale, top},
                        panel.side == Side::kAlongX
                            ? Rectangle{middle - half, through.y0, middle + half, through.y1}
                            : Rectangle{through.x0, middle - half, through.x1, middle + half}};
  DrawAxisOfZ(canvas, frame);
  return frame;
}

std::string TitleOf(const SidePanel& panel) {
  const bool is_along_x = panel.side == Side::kAlongX;
  const auto [from, to] = Along(is_along_x ? Side::kAlongY : Side::kAlongX, panel.through);
  const double unit = to - from < kLongAxis ? 1 : 1000;
  const auto shown = [&](double place) { return std::round(place / unit) + 0.0; };
  return Text("Side view ", is_along_x ? "x-z, y" : "y-z, x", " from ", shown(from), " to ",
              shown(to), unit == 1 ? " nm" : " µm");
}

void DrawSideImage(Canvas& canvas, const Rectangle& box, const Scene& scene,
                   const ImagePanel& image, const SidePanel& panel) {
  const SideFrame frame = DrawSideFrame(canvas, box, panel);
  Rendering rendering = Render(scene, {image.of_molecules, image.colouring, frame.slice,
                                       image.PixelsAcross(frame.box), frame.view});
  canvas.Add(Canvas::Picture{frame.box, std::move(rendering.raster)});
  DrawOverlay(canvas, frame.box, frame.view.PlaneOf(frame.slice), {}, {});
}

}  // namespace unblink
