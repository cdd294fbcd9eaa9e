#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "geometry/polygon_algebra.h"

namespace unblink {

// What the coordinates in a file of regions count.
enum class DrawingUnit : std::uint8_t {
  kImagePixels,       // Of the image on which it was drawn in ImageJ.
  kTablePixels,       // The camera's, as the table's own x and y count them.
  kNanometres,        // The file says so.
  kUsuallyNanometres  // The file cannot say.
};

// The areas in a file of regions, in its own coordinates.
class Drawing {
 public:
  explicit Drawing(DrawingUnit unit) : unit_(unit) {}

  // Throws DataError once all have too many corners.
  void Add(Shape shape);
  // Counts a line, a point or anything else that encloses no area.
  void LeaveOut() { ++left_out_; }

  DrawingUnit unit() const { return unit_; }
  const std::vector<Shape>& shapes() const { return shapes_; }
  std::size_t left_out() const { return left_out_; }

 private:
  DrawingUnit unit_;
  std::vector<Shape> shapes_;
  std::size_t corners_ = 0;
  std::size_t left_out_ = 0;
};

// One selection of a file, as the text of a file of the same format.
struct NamedSelection {
  std::string name;
  std::string text;
};

// Throws DataError if a region may not have so many.
void RequireFewCorners(std::size_t corners);

// With corners of these radii. An oval is all corners.
Ring RoundedBox(const Rectangle& box, double radius_x, double radius_y);

// The straight edges that stand for a quarter of an oval, or for one curve of a path.
inline constexpr int kStepsPerCurve = 32;

}  // namespace unblink
