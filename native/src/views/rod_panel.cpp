// The sizes in this file were chosen by eye.
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <vector>

#include "views/panels.h"

namespace unblink {
namespace {

using Numbers = Column::Numbers;

constexpr std::size_t kMostRods = 3000;  // More would only cover each other.

struct Rod {
  Point middle;  // In nm, across and down.
  Point along;   // The unit vector as it is seen, so shorter where it points at the viewer.
  Colour colour;
};

bool AreAxes(const Table& orientations) {
  return orientations.rows() > 0 && orientations.numbers("is_axis").front() != 0;
}

// Those that lie in the view, which is a slice if they are seen from the side.
std::vector<Rod> RodsIn(const Table& table, const Rectangle& view,
                        const std::optional<SideView>& from_side) {
  const Numbers& xs = table.numbers("x [nm]");
  const Numbers& ys = table.numbers("y [nm]");
  const Numbers& zs = from_side ? table.numbers("z [nm]") : xs;
  const Numbers& uxs = table.numbers("ux");
  const Numbers& uys = table.numbers("uy");
  const Numbers& uzs = table.numbers("uz");
  const auto seen = [&](double x, double y, double z) {
    return from_side ? from_side->PlaceOf(x, y, z) : Point{x, y};
  };
  const double period = (AreAxes(table) ? 1 : 2) * std::numbers::pi;
  std::vector<Rod> rods;
  for (std::size_t i = 0; i < xs.size(); ++i) {
    const Point middle = seen(xs[i], ys[i], zs[i]);
    const Point along = seen(uxs[i], uys[i], uzs[i]);
    if (!view.Contains(xs[i], ys[i]) || !std::isfinite(middle.y + along.y + uxs[i] + uys[i]))
      continue;
    rods.push_back({middle, along, HueOf(std::atan2(uys[i], uxs[i]) / period)});
  }
  return rods;
}

void DrawRods(Canvas& canvas, const Rectangle& box, const Rectangle& view,
              const std::vector<Rod>& rods, bool are_axes) {
  const std::size_t stride = 1 + rods.size() / (kMostRods + 1);
  const std::size_t drawn = rods.size() / stride;
  const double spacing =
      std::sqrt((box.x1 - box.x0) * (box.y1 - box.y0) / static_cast<double>(drawn + 1));
  const double half = std::clamp(0.45 * spacing, 1.8, 5.0);
  const double width = half / 6;
  const double zoom = (box.x1 - box.x0) / (view.x1 - view.x0);
  canvas.Add(Canvas::Area{CornersOf(box), kBlack});
  canvas.Add(Canvas::Clip{box});
  for (std::size_t i = 0; i < rods.size(); i += stride) {
    const Rod& rod = rods[i];
    const Point middle = {box.x0 + (rod.middle.x - view.x0) * zoom,
                          box.y0 + (rod.middle.y - view.y0) * zoom};
    const auto at = [&](double forward, double left) {
      return Point{middle.x + half * (forward * rod.along.x + left * rod.along.y),
                   middle.y + half * (forward * rod.along.y - left * rod.along.x)};
    };
    if (half * std::hypot(rod.along.x, rod.along.y) < width) {
      canvas.Add(Canvas::Dot{middle, 0.8 * width, rod.colour});
    } else if (are_axes) {
      canvas.Add(Canvas::Line{{at(-1, 0), at(1, 0)}, rod.colour, width});
    } else {
      canvas.Add(Canvas::Line{
          {at(-1, 0), at(1, 0), at(0.45, 0.28), at(0.45, -0.28), at(1, 0)}, rod.colour, width});
    }
  }
  canvas.Add(Canvas::Clip{});
  if (stride == 1) return;
  canvas.Add(Canvas::Area{CornersOf({box.x0, box.y1 - 11, box.x0 + 58, box.y1}), kBlack});
  canvas.Add(Canvas::Words{
      {box.x0 + 3, box.y1 - 3}, Text("1 in ", stride, " shown"), Canvas::Anchor::kStart, kWhite});
}

}  // namespace

void DrawRods(Canvas& canvas, const Rectangle& box, const Table& orientations, const Table& region,
              const ImagePanel& panel) {
  const Rectangle view = WidenedTo(box, panel.view);
  DrawRods(canvas, box, view, RodsIn(orientations, view, {}), AreAxes(orientations));
  DrawOverlay(canvas, box, view, region, panel.framed);
}

void DrawSideRods(Canvas& canvas, const Rectangle& box, const Table& orientations,
                  const SidePanel& panel) {
  const SideFrame frame = DrawSideFrame(canvas, box, panel);
  const Rectangle plane = frame.view.PlaneOf(frame.slice);
  DrawRods(canvas, frame.box, plane, RodsIn(orientations, frame.slice, frame.view),
           AreAxes(orientations));
  DrawOverlay(canvas, frame.box, plane, {}, {});
}

ColourKey KeyOfRods(const Table& orientations) {
  constexpr int kSixths = 6;
  ColourKey::Entry wheel{"angle from x towards y: 0°", {}, AreAxes(orientations) ? "180°" : "360°"};
  for (int i = 0; i <= kSixths; ++i) wheel.colours.push_back(HueOf(1.0 * i / kSixths));
  return {{wheel}};
}

}  // namespace unblink
