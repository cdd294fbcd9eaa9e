#pragma once

#include <string_view>

#include "geometry/polygon_algebra.h"

namespace unblink {

// The outlines of a .roi file, in pixels. Throws DataError for a selection that is not an area.
Shape ParseImageJRoi(std::string_view bytes);

}  // namespace unblink
