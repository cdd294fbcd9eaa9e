#include "roi/read_region.h"

#include <cmath>

#include "base/encoding.h"
#include "base/read_file.h"
#include "base/text.h"
#include "roi/geojson.h"
#include "roi/imagej_roi.h"
#include "roi/zip_archive.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

template <class Work>
auto NamingFailures(std::string_view name, const Work& work) {
  try {
    return work();
  } catch (const DataError& error) {
    throw DataError(Text(name, ": ", error.what()));
  }
}

Region Scaled(std::vector<Shape> shapes, double scale) {
  constexpr std::size_t kMostCorners = 100'000;
  std::size_t corners = 0;
  for (Shape& shape : shapes) {
    for (Ring& ring : shape) {
      corners += ring.size();
      for (Point& corner : ring) {
        corner = {corner.x * scale, corner.y * scale};
        if (std::isnan(corner.x + corner.y) || std::hypot(corner.x, corner.y) > kLargestLength) {
          throw DataError("a corner is missing, or over a metre away");
        }
      }
    }
  }
  if (corners > kMostCorners) {
    throw DataError(Text("the region has ", corners, " corners; the limit is ", kMostCorners));
  }
  return Union(shapes);
}

}  // namespace

Region ParseRegion(const std::string& bytes, const RegionScale& scale) {
  std::vector<Shape> shapes;
  if (bytes.starts_with("PK")) {
    for (const ZipEntry& entry : Unzip(bytes, ".roi")) {
      shapes.push_back(
          NamingFailures(Quoted(entry.name), [&] { return ParseImageJRoi(entry.bytes); }));
    }
    if (shapes.empty()) throw DataError("the archive holds no .roi file");
  } else if (bytes.starts_with("Iout")) {
    shapes.push_back(ParseImageJRoi(bytes));
  } else {
    const std::string text = DecodeText(bytes).value_or(DecodedText()).text;
    const std::size_t first = text.find_first_not_of(" \t\r\n");
    if (first == std::string::npos || first != text.find_first_of("{[")) {
      throw DataError("this is not an ImageJ .roi, a RoiSet.zip or GeoJSON");
    }
    return Scaled(ParseGeoJson(text), scale.given.value_or(1));
  }
  const std::optional<double> pixel = scale.given ? scale.given : scale.camera;
  if (!pixel) {
    throw DataError(
        "ImageJ selections are in pixels. Give roi_pixel_size, the size in nm of a pixel of the "
        "image on which it was drawn");
  }
  return Scaled(shapes, *pixel);
}

Region ReadRegion(const std::string& source, const RegionScale& scale, Runner& runner) {
  if (source.starts_with('{'))
    return NamingFailures("the region", [&] { return ParseRegion(source, scale); });
  const std::filesystem::path path = PathOfText(source);
  const std::string bytes = ReadFile(path, kLargestRegionBytes, runner);
  return NamingFailures(PathText(path), [&] { return ParseRegion(bytes, scale); });
}

}  // namespace unblink
