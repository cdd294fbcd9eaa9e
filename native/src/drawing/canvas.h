#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "drawing/raster.h"
#include "geometry/points.h"

namespace unblink {

// A drawing, as the marks that make it up. Lengths are in points of 1/72 inch, and y runs down.
struct Canvas {
  struct Line {
    std::vector<Point> points;
    Colour colour = kBlack;
    double width = 0.5;
    bool is_dashed = false;
  };
  struct Area {
    std::vector<Point> corners;
    Colour colour = kBlack;
  };
  struct Dot {
    Point centre;
    double radius = 1;
    Colour colour = kBlack;
  };
  enum class Anchor : std::uint8_t { kStart, kMiddle, kEnd };
  struct Words {
    Point at;  // On the baseline.
    std::string text;
    Anchor anchor = Anchor::kStart;
    Colour colour = kBlack;
    double size = kFontSize;
    bool is_bold = false;
    bool runs_up = false;
  };
  struct Picture {
    Rectangle box;
    Raster raster;
  };
  // The marks that follow show only in this box, or everywhere again if it is empty.
  struct Clip {
    std::optional<Rectangle> box;
  };

  // Journals ask for 5 to 7 points.
  static constexpr double kFontSize = 7;

  double width = 0;
  double height = 0;
  std::vector<std::variant<Line, Area, Dot, Words, Picture, Clip>> marks;

  template <class Mark>
  void Add(Mark mark) {
    marks.emplace_back(std::move(mark));
  }
};

// With the first again at the end.
inline std::vector<Point> CornersOf(const Rectangle& box) {
  return {{box.x0, box.y0}, {box.x1, box.y0}, {box.x1, box.y1}, {box.x0, box.y1}, {box.x0, box.y0}};
}

// Text stays text in both, so that it can be edited.
std::string SvgOf(const Canvas& canvas);
std::string PdfOf(const Canvas& canvas);

}  // namespace unblink
