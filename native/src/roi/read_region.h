#pragma once

#include <optional>
#include <string>

#include "base/runner.h"
#include "geometry/region.h"

namespace unblink {

// Nanometres per unit of a region's coordinates.
struct RegionScale {
  std::optional<double> given;   // Applies to every kind of file.
  std::optional<double> camera;  // Otherwise serves for ImageJ's pixels. GeoJSON is in nm.
};

// The content of a .roi, RoiSet.zip or GeoJSON file.
Region ParseRegion(const std::string& bytes, const RegionScale& scale);

// `source` is GeoJSON text, or the UTF-8 path of a .roi, RoiSet.zip or GeoJSON file, told apart by
// content. Several selections are joined. Throws a DataError that names the file.
Region ReadRegion(const std::string& source, const RegionScale& scale, Runner& runner);

}  // namespace unblink
