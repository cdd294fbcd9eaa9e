#include <algorithm>
#include <cmath>
#include <cstddef>

#include "drawing/axes.h"
#include "drawing/lettering.h"
#include "views/map_view.h"
#include "views/panels.h"

namespace unblink {
namespace {

// In points.
constexpr double kBarWidth = 6;
constexpr double kGap = 3;
constexpr double kOutlineWidth = 1.1;
constexpr double kOverlap = 0.4;  // Of cells, so that no line shows between them.

// A little wider than the cells, so that an outline along their rim shows whole.
Axis AxisOver(const std::string& label, const std::vector<double>& edges, bool is_log) {
  constexpr double kMargin = 0.008;
  const double low = edges.front();
  const double high = edges.back();
  if (is_log && low > 0) {
    const double factor = std::pow(high / low, kMargin);
    return {label, low / factor, high * factor, true};
  }
  return {label, low - kMargin * (high - low), high + kMargin * (high - low)};
}

Colour ColourOf(const MapView& view, std::size_t cell) {
  const double shade = view.cells[cell];
  return std::isnan(shade) ? view.no_value : view.scale[static_cast<std::size_t>(shade)].colour;
}

// Neighbours of one colour in a row are drawn as one.
void DrawCells(Canvas& canvas, const Axes& axes, const MapView& view) {
  const std::size_t across = view.x_edges.size() - 1;
  const Point far = axes.At(view.x_edges.back(), view.y_edges.back());
  for (std::size_t first = 0, end = 1; first < view.cells.size(); first = end++) {
    const Colour colour = ColourOf(view, first);
    while (end % across != 0 && ColourOf(view, end) == colour) ++end;
    const std::size_t row = first / across;
    const Point from = axes.At(view.x_edges[first % across], view.y_edges[row]);
    const Point to = axes.At(view.x_edges[end - row * across], view.y_edges[row + 1]);
    canvas.Add(Canvas::Area{CornersOf({from.x, std::max(to.y - kOverlap, far.y),
                                       std::min(to.x + kOverlap, far.x), from.y}),
                            colour});
  }
}

void DrawScale(Canvas& canvas, const Rectangle& bar, const MapView& view) {
  const double step = (bar.y1 - bar.y0) / static_cast<double>(view.scale.size());
  for (double bottom = bar.y1; const auto& [colour, label] : view.scale) {
    const double top = std::max(bottom - step - kOverlap, bar.y0);
    canvas.Add(Canvas::Area{CornersOf({bar.x0, top, bar.x1, bottom}), colour});
    if (!label.empty()) {
      canvas.Add(Canvas::Words{
          .at = {bar.x1 + 2, bottom - step / 2 + 2}, .text = label, .size = kSmallFont});
    }
    bottom -= step;
  }
  canvas.Add(Canvas::Line{CornersOf(bar), kBlack, 0.3});
}

}  // namespace

void DrawMap(Canvas& canvas, const Rectangle& box, const Curve& map) {
  constexpr double kAboveAndBelow = 36;  // About what the title, legend and x axis take.
  const MapView view = ViewOfMap(map);
  std::vector<LegendEntry> legend;
  legend.reserve(view.outlines.size() + 1);
  for (const MapView::Outline& outline : view.outlines)
    legend.push_back({outline.label, outline.colour});
  if (!view.remark.empty()) legend.push_back({.label = view.remark, .has_sample = false});

  double widest = 0;
  for (const MapView::Shade& shade : view.scale)
    widest = std::max(widest, WidthOf(shade.label, kSmallFont));
  const std::vector<std::string> lines =
      LinesOf(view.scale_label, kSmallFont, box.y1 - box.y0 - kAboveAndBelow);
  const double line_height = kSmallFont + 1;
  const double before_label = 2 * kGap + kBarWidth + widest + 1;
  Axes axes(canvas, box, map.title, legend, AxisOver(map.x_label, view.x_edges, map.log_x),
            AxisOver(map.y_label, view.y_edges, map.log_y),
            before_label + line_height * static_cast<double>(lines.size()) + kGap);
  DrawCells(canvas, axes, view);
  for (const MapView::Outline& outline : view.outlines)
    axes.AddLine(outline.xs, outline.ys, {{}, outline.colour, kOutlineWidth});

  const Rectangle& frame = axes.frame();
  DrawScale(canvas, {frame.x1 + kGap, frame.y0, frame.x1 + kGap + kBarWidth, frame.y1}, view);
  for (double x = frame.x1 + before_label; const std::string& line : lines) {
    x += line_height;
    canvas.Add(Canvas::Words{.at = {x, (frame.y0 + frame.y1) / 2},
                             .text = line,
                             .anchor = Canvas::Anchor::kMiddle,
                             .size = kSmallFont,
                             .runs_up = true});
  }
}

}  // namespace unblink
