#pragma once

#include <string>

#include "roi/drawing.h"

namespace unblink {

// Every polygon in a geometry, feature, collection or plain list of them.
Drawing ParseGeoJson(const std::string& text);

}  // namespace unblink
