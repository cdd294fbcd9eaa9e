#pragma once

#include <optional>
#include <string_view>

#include "geometry/polygon_algebra.h"

namespace unblink {

// The outlines of a .roi file, in pixels. Empty for a line, a point, text or an image.
std::optional<Shape> ParseImageJRoi(std::string_view bytes);

}  // namespace unblink
