#include "roi/read_region.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/encoding.h"
#include "base/read_file.h"
#include "base/text.h"
#include "roi/corner_list.h"
#include "roi/geojson.h"
#include "roi/imagej_roi.h"
#include "roi/picasso_picks.h"
#include "roi/zip_archive.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

enum class RoiFormat : std::uint8_t { kRoi, kRoiSet, kGeoJson, kPicks, kCorners, kUnknown };

struct RegionFile {
  RoiFormat format = RoiFormat::kUnknown;
  std::string content;  // Text is in UTF-8.
};

RegionFile Recognised(const std::string& bytes) {
  if (bytes.starts_with("PK")) return {RoiFormat::kRoiSet, bytes};
  if (bytes.starts_with("Iout")) return {RoiFormat::kRoi, bytes};
  RegionFile file{.content = DecodeText(bytes).value_or(DecodedText()).text};
  const std::size_t first = file.content.find_first_not_of(" \t\r\n");
  if (first != std::string::npos && first == file.content.find_first_of("{[")) {
    file.format = RoiFormat::kGeoJson;
  } else if (HoldsPicks(file.content)) {
    file.format = RoiFormat::kPicks;
  } else if (HoldsCorners(file.content)) {
    file.format = RoiFormat::kCorners;
  }
  return file;
}

template <class Work>
auto NamingFailures(std::string_view name, const Work& work) {
  try {
    return work();
  } catch (const DataError& error) {
    throw DataError(Text(name, ": ", error.what()));
  }
}

double NanometresPer(DrawingUnit unit, const RegionScale& scale) {
  if (unit == DrawingUnit::kNanometres) return 1;
  if (scale.given) return *scale.given;
  if (unit == DrawingUnit::kUsuallyNanometres) return 1;
  if (scale.camera) return *scale.camera;
  throw DataError(unit == DrawingUnit::kTablePixels
                      ? "Picasso's picks are in camera pixels. Give pixel_size, their size in nm"
                      : "its coordinates are in pixels, or state no unit. Give roi_pixel_size, the "
                        "size in nm of a pixel of the image on which it was drawn, or 1 for nm");
}

DrawnOn ImageOf(const Drawing& drawing, const RegionScale& scale) {
  if (drawing.unit() != DrawingUnit::kImagePixels) return DrawnOn::kTable;
  if (!scale.camera) return DrawnOn::kUnknownImage;
  return !scale.given || scale.image.HasPixelsOf(*scale.given, *scale.camera)
             ? DrawnOn::kCamerasImage
             : DrawnOn::kTable;
}

// The one step from a file's coordinates to the table's nm.
std::vector<Shape> InNanometres(const Drawing& drawing, const RegionScale& scale) {
  const double factor = NanometresPer(drawing.unit(), scale);
  const bool is_on_camera = ImageOf(drawing, scale) == DrawnOn::kCamerasImage;
  const CameraImage image = is_on_camera ? scale.image : CameraImage();
  // With oblong pixels, the size that was given may be that along y.
  const double pixel = image.aspect == 1 ? factor : scale.camera.value_or(factor);
  std::vector<Shape> shapes = drawing.shapes();
  for (Shape& shape : shapes) {
    for (Ring& ring : shape) {
      for (Point& corner : ring) {
        corner = image.InTable(corner, pixel);
        if (std::isnan(corner.x + corner.y) || std::hypot(corner.x, corner.y) > kLargestLength) {
          throw DataError("a corner is missing, or over a metre away");
        }
      }
    }
  }
  return shapes;
}

void AddSelection(std::string_view bytes, Drawing& drawing) {
  if (std::optional<Shape> shape = ParseImageJRoi(bytes)) {
    drawing.Add(std::move(*shape));
  } else {
    drawing.LeaveOut();
  }
}

Drawing DrawingIn(const RegionFile& file, const RegionScale& scale) {
  Drawing drawing(DrawingUnit::kImagePixels);
  switch (file.format) {
    case RoiFormat::kRoi:
      AddSelection(file.content, drawing);
      return drawing;
    case RoiFormat::kRoiSet: {
      const std::vector<ZipEntry> entries = Unzip(file.content, ".roi");
      if (entries.empty()) throw DataError("the archive holds no .roi file");
      for (const ZipEntry& entry : entries)
        NamingFailures(Quoted(entry.name), [&] { AddSelection(entry.bytes, drawing); });
      return drawing;
    }
    case RoiFormat::kGeoJson:
      return ParseGeoJson(file.content);
    case RoiFormat::kPicks:
      return ParsePicks(file.content, NanometresPer(DrawingUnit::kTablePixels, scale));
    case RoiFormat::kCorners:
      return ParseCorners(file.content);
    case RoiFormat::kUnknown:
      break;
  }
  throw DataError(
      "this is not an ImageJ .roi, a RoiSet.zip, GeoJSON, Picasso's picks or a list of corners "
      "with "
      "the columns x and y");
}

bool HasOnlyMarks(const Drawing& drawing) {
  return drawing.shapes().empty() && drawing.left_out() > 0;
}

bool IsOnWholePixels(const Shape& shape) {
  return std::ranges::all_of(shape.front(), [](const Point& corner) {
    return corner.x == std::floor(corner.x) && corner.y == std::floor(corner.y);
  });
}

}  // namespace

DrawnRegion ParseRegion(const std::string& bytes, const RegionScale& scale) {
  const RegionFile file = Recognised(bytes);
  const Drawing drawing = DrawingIn(file, scale);
  if (HasOnlyMarks(drawing))
    throw DataError("it holds only lines, points or text, and so encloses no area. Draw an area");
  RegionReading reading{drawing.left_out(),
                        scale.given && drawing.unit() == DrawingUnit::kNanometres};
  // ImageJ lists corners in the unit of a calibrated image, and does not say so.
  if (file.format == RoiFormat::kCorners && drawing.unit() == DrawingUnit::kImagePixels &&
      !scale.given && !std::ranges::all_of(drawing.shapes(), IsOnWholePixels))
    reading.assumed_pixel = scale.camera;
  reading.drawn_on = ImageOf(drawing, scale);
  return {Union(InNanometres(drawing, scale)), reading};
}

DrawnRegion ReadRegion(const std::string& source, const RegionScale& scale, Runner& runner) {
  if (source.starts_with('{'))
    return NamingFailures("the region", [&] { return ParseRegion(source, scale); });
  const std::filesystem::path path = PathOfText(source);
  const std::string bytes = ReadFile(path, kLargestRegionBytes, runner);
  return NamingFailures(PathText(path), [&] { return ParseRegion(bytes, scale); });
}

bool HoldsOnlyMarks(const std::string& bytes) {
  try {
    return HasOnlyMarks(DrawingIn(Recognised(bytes), {}));
  } catch (const DataError&) {
    return false;
  }
}

std::optional<SplitFile> SplitRegionText(const std::string& bytes) {
  const auto [format, text] = Recognised(bytes);
  if (format == RoiFormat::kPicks) return SplitFile{".yaml", SplitPicks(text)};
  if (format == RoiFormat::kCorners) return SplitFile{".csv", SplitCorners(text)};
  return std::nullopt;
}

}  // namespace unblink
