#pragma once

namespace unblink {

// From (x0, y0) to (x1, y1) in nm, edges included.
struct Rectangle {
  double x0 = 0;
  double y0 = 0;
  double x1 = 0;
  double y1 = 0;

  double Area() const { return (x1 - x0) * (y1 - y0); }
  bool Contains(double x, double y) const { return x >= x0 && x <= x1 && y >= y0 && y <= y1; }
};

}  // namespace unblink
