#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/runner.h"
#include "geometry/camera_image.h"
#include "geometry/region.h"
#include "roi/drawing.h"

namespace unblink {

// Nanometres per unit of a region's coordinates.
struct RegionScale {
  std::optional<double> given;   // Applies to every file that does not state its unit.
  std::optional<double> camera;  // Otherwise serves for pixels. GeoJSON is in nm.
  CameraImage image;             // Places what was drawn on an image with the camera's pixels.
};

enum class DrawnOn : std::uint8_t {
  kTable,  // Or on a rendering of it.
  kCamerasImage,
  kUnknownImage,  // The camera's pixel size is not known, so it is taken for a rendering.
};

// What the user should know of how a region's file was taken.
struct RegionReading {
  std::size_t left_out = 0;  // Lines, points and the like.
  bool is_given_scale_unused = false;
  // In nm. It is set if corners that may be in an image's own unit were taken for camera pixels.
  std::optional<double> assumed_pixel;
  DrawnOn drawn_on = DrawnOn::kTable;
};

struct DrawnRegion {
  Region region;
  RegionReading reading;
};

// The content of a .roi, a RoiSet.zip, GeoJSON, Picasso's picks or a list of corners. They are told
// apart by content. Several selections are joined.
DrawnRegion ParseRegion(const std::string& bytes, const RegionScale& scale);

// `source` is GeoJSON text, or the UTF-8 path of such a file. Throws a DataError that names it.
DrawnRegion ReadRegion(const std::string& source, const RegionScale& scale, Runner& runner);

// Whether a .roi or GeoJSON holds only lines, points and the like. A damaged one does not.
bool HoldsOnlyMarks(const std::string& bytes);

struct SplitFile {
  std::string suffix;
  std::vector<NamedSelection> selections;
};

// Takes picks or a list of corners apart. Empty for any other content.
std::optional<SplitFile> SplitRegionText(const std::string& bytes);

}  // namespace unblink
