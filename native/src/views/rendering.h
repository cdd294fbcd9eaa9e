#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "analysis/common/region_table.h"
#include "drawing/raster.h"
#include "views/palette.h"

namespace unblink {

struct RenderSettings {
  bool of_molecules = false;  // Or else of the localizations.
  Colouring colouring = Colouring::kAuto;
  Rectangle view;  // In nm.
  int width = 0;   // In pixels. The height follows, since they are square.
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

// "After: molecules", and so on.
std::string_view TitleOf(const Scene& scene, bool of_molecules);

// A square in `view` that is typical of where the points are dense.
Rectangle CloseUpOf(const Scene& scene, const Rectangle& view);

}  // namespace unblink
