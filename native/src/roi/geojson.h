#pragma once

#include <string>
#include <vector>

#include "geometry/polygon_algebra.h"

namespace unblink {

// Every polygon in a geometry, feature, collection or plain list of them. Throws DataError for a
// line or a point.
std::vector<Shape> ParseGeoJson(const std::string& text);

}  // namespace unblink
