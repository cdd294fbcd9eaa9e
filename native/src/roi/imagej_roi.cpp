#include "roi/imagej_roi.h"

#include <cmath>

#include "roi/bytes.h"
#include "roi/drawing.h"
#include "roi/imagej_spline.h"

namespace unblink {
namespace {

enum Offset : std::uint8_t {
  kVersion = 4,
  kType = 6,
  kTop = 8,
  kLeft = 10,
  kBottom = 12,
  kRight = 14,
  kCorners = 16,
  kFineBox = 18,  // Also the corner count, if that needs over 16 bits.
  kPathSize = 36,
  kSubtype = 48,
  kOptions = 50,
  kCornerDiameter = 54,
  kCoordinates = 64,
};
enum Type : std::uint8_t {
  kPolygon = 0,
  kRectangle = 1,
  kOval = 2,
  kFreehand = 7,
  kTraced = 8,
  kLastType = 10,
};
constexpr unsigned kSplineOption = 1;
constexpr unsigned kSubPixelOption = 128;

// ImageJ takes what is below -5000 for a large positive number.
double Pixel(const Bytes& roi, std::size_t at) {
  const double value = roi.Unsigned(at, 2);
  return value >= 65536 - 5000 ? value - 65536 : value;
}

Ring BoxOutline(const Bytes& roi, bool is_fine, bool is_oval) {
  Rectangle box{Pixel(roi, kLeft), Pixel(roi, kTop), Pixel(roi, kRight), Pixel(roi, kBottom)};
  if (is_fine) {
    const Point corner{roi.Float(kFineBox), roi.Float(kFineBox + 4)};
    box = {corner.x, corner.y, corner.x + roi.Float(kFineBox + 8),
           corner.y + roi.Float(kFineBox + 12)};
  }
  if (!std::isfinite(box.Area()) || box.x1 <= box.x0 || box.y1 <= box.y0) return {};
  const double diameter = is_oval ? kLargestLength : roi.Unsigned(kCornerDiameter, 2);
  return RoundedBox(box, std::min(diameter, box.x1 - box.x0) / 2,
                    std::min(diameter, box.y1 - box.y0) / 2);
}

Ring Corners(const Bytes& roi, bool is_fine) {
  std::size_t count = roi.Unsigned(kCorners, 2);
  if (count == 0) count = roi.Unsigned(kFineBox, 4);
  Ring ring;
  for (std::size_t i = 0; i < count; ++i) {
    if (is_fine) {
      ring.push_back({roi.Float(kCoordinates + 4 * (count + i)),
                      roi.Float(kCoordinates + 4 * (2 * count + i))});
    } else {
      ring.push_back({Pixel(roi, kLeft) + Pixel(roi, kCoordinates + 2 * i),
                      Pixel(roi, kTop) + Pixel(roi, kCoordinates + 2 * (count + i))});
    }
  }
  return ring;
}

Point OnBezierCurve(Ring controls, double along) {
  for (; controls.size() > 1; controls.pop_back()) {
    for (std::size_t i = 0; i + 1 < controls.size(); ++i) {
      controls[i] = {std::lerp(controls[i].x, controls[i + 1].x, along),
                     std::lerp(controls[i].y, controls[i + 1].y, along)};
    }
  }
  return controls.front();
}

// A composite selection is a Java 2D path: 0 moves, 1 to 3 draw a curve of that degree, 4 closes.
Shape Path(const Bytes& roi) {
  Shape shape;
  std::size_t corners = 0;
  std::size_t at = kCoordinates;
  const auto take = [&] { return roi.Float((at += 4) - 4); };
  while (at < kCoordinates + std::size_t{4} * roi.Unsigned(kPathSize, 4)) {
    const double command = take();
    if (command == 0) {
      shape.push_back({{take(), take()}});
    } else if (!shape.empty() && (command == 1 || command == 2 || command == 3)) {
      Ring controls{shape.back().back()};
      while (static_cast<double>(controls.size()) <= command) controls.push_back({take(), take()});
      const int steps = command == 1 ? 1 : kStepsPerCurve;
      RequireFewCorners(corners += steps);
      for (int step = 1; step <= steps; ++step)
        shape.back().push_back(OnBezierCurve(controls, 1.0 * step / steps));
    } else if (command != 4) {
      throw DataError("the composite selection is damaged");
    }
  }
  return shape;
}

}  // namespace

std::optional<Shape> ParseImageJRoi(std::string_view bytes) {
  if (!bytes.starts_with("Iout")) throw DataError("this is not an ImageJ ROI");
  const Bytes roi(bytes, std::endian::big);
  if (roi.Unsigned(kPathSize, 4) > 0) return Path(roi);
  const unsigned type = roi.Unsigned(kType, 1);
  const unsigned options = roi.Unsigned(kOptions, 2);
  const bool is_fine = (options & kSubPixelOption) != 0;
  if ((type == kRectangle || type == kOval) && roi.Unsigned(kSubtype, 2) == 0) {
    return Shape{BoxOutline(roi, is_fine && roi.Unsigned(kVersion, 2) >= 223, type == kOval)};
  }
  if (type > kLastType) throw DataError("the selection is damaged, or of a kind that is not known");
  if (type != kPolygon && type != kFreehand && type != kTraced) return std::nullopt;
  const Ring corners = Corners(roi, is_fine && roi.Unsigned(kVersion, 2) >= 222);
  // Of a spline, the file holds only the knots.
  return Shape{(options & kSplineOption) != 0 ? SplineThrough(corners) : corners};
}

}  // namespace unblink
