#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/common/region_table.h"
#include "drawing/raster.h"
#include "views/palette.h"

namespace unblink {

// The axis that runs across a view from the side.
enum class Side : std::uint8_t { kAlongX, kAlongY };

struct SideView {
  Side side = Side::kAlongX;
  double z_low = 0;  // In nm.
  double z_high = 0;

  // As a picture has them: across, and down. So z is negated.
  Point PlaceOf(double x, double y, double z) const { return {side == Side::kAlongX ? x : y, -z}; }
  Rectangle PlaneOf(const Rectangle& slice) const {
    const Point from = PlaceOf(slice.x0, slice.y0, z_high);
    const Point to = PlaceOf(slice.x1, slice.y1, z_low);
    return {from.x, from.y, to.x, to.y};
  }
};

struct RenderSettings {
  bool of_molecules = false;  // Or else of the localizations.
  Colouring colouring = Colouring::kAuto;
  Rectangle view;                     // In nm.
  int width = 0;                      // In pixels. The height follows, since they are square.
  std::optional<SideView> from_side;  // All that lies in `view` is then seen from there.
};

struct ScaleBar {
  double length = 0;  // In nm.
  std::string label;
};

// A super-resolution image, on black. y runs down, as in ImageJ.
struct Rendering {
  Raster raster;
  ColourKey key;
  ScaleBar scale_bar;
};

// A localization is as wide as its error. Molecules are all drawn alike, so that the least certain
// do not stand out. Throws OptionError for an empty view or too many pixels.
Rendering Render(const Scene& scene, const RenderSettings& settings);

ScaleBar ScaleBarFor(const Rectangle& view);

// "After: molecules", and so on.
std::string_view TitleOf(const Scene& scene, bool of_molecules);

// A square in `view` that is typical of where the points are dense.
Rectangle CloseUpOf(const Scene& scene, const Rectangle& view);

}  // namespace unblink
