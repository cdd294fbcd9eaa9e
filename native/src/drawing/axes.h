#pragma once

#include <span>
#include <string>
#include <utility>
#include <vector>

#include "drawing/canvas.h"

namespace unblink {

inline constexpr double kSmallFont = 6;  // Of ticks and legends, in points.

struct Axis {
  std::string label;
  double low = 0;
  double high = 1;
  bool is_log = false;
  bool is_whole = false;                              // Only whole numbers get a tick.
  std::vector<std::pair<double, std::string>> ticks;  // If empty, round numbers are chosen.
};

struct LegendEntry {
  std::string label;
  Colour colour = kBlack;
  bool is_area = false;
  bool is_dashed = false;
  bool has_sample = true;  // Or else it is only words.
};

// Draws the entries in rows from a top left corner, and returns the height that they take.
double DrawLegend(Canvas& canvas, const Point& corner, double width,
                  std::span<const LegendEntry> entries);

// Draws a title along the top of a box, and returns the height that it takes.
double DrawTitle(Canvas& canvas, const Rectangle& box, std::string_view title);

// The largest of 1, 2 or 5 times a power of ten that is at most `most`.
double RoundStep(double most);

// A number as it stands at a tick.
std::string TickLabel(double value);

// A plot's frame. Its title and legend stand above it, where they cover no data.
class Axes {
 public:
  // Draws all but the data within `box`. `beside` is room to leave on the right of the frame, in
  // points. The canvas must outlive the axes.
  Axes(Canvas& canvas, const Rectangle& box, std::string_view title,
       std::span<const LegendEntry> legend, Axis x, Axis y, double beside = 0);

  const Rectangle& frame() const { return frame_; }

  // Where a value lies on the canvas.
  Point At(double x, double y) const;

  // These leave gaps at missing values, and are cut off at the frame.
  void AddLine(std::span<const double> xs, std::span<const double> ys, const Canvas::Line& style);
  void AddBand(std::span<const double> xs, std::span<const double> lows,
               std::span<const double> highs, const Colour& colour);
  void AddDots(std::span<const double> xs, std::span<const double> ys, double radius,
               const Colour& colour);

 private:
  void DrawFrame();

  Canvas& canvas_;
  Rectangle frame_;
  Axis x_;
  Axis y_;
};

}  // namespace unblink
