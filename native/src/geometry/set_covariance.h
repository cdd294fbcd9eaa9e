#pragma once

#include <vector>

#include "base/runner.h"
#include "geometry/region.h"

namespace unblink {

inline double SharedArea(const Rectangle& box, double dx, double dy) {
  return std::max(0.0, box.x1 - box.x0 - std::abs(dx)) *
         std::max(0.0, box.y1 - box.y0 - std::abs(dy));
}

// The area that a region shares with a shifted copy of itself.
class SetCovariance {
 public:
  // `region` must outlive this.
  explicit SetCovariance(const Region& region);

  // For many shifts of up to `longest` in a polygon: from now on, interpolates between about
  // `entries` exact values.
  void Tabulate(double longest, std::size_t entries, Runner& runner);

  double At(double dx, double dy) const {
    if (!region_.is_rectangle()) return table_.empty() ? Exact(dx, dy) : Interpolated(dx, dy);
    return SharedArea(region_.box(), dx, dy);
  }

 private:
  // An edge that is not vertical, from left to right.
  struct Span {
    double left;
    double right;
    double height;  // At the left end.
    double slope;
    double side;   // 1 if the region lies above it, else -1.
    double reach;  // The farthest right end of this span and those before it.
  };
  // An outline or a hole.
  struct Loop {
    double left;
    double right;
    double low;
    double high;
    std::vector<Span> spans;  // By left end.
  };

  static double SignedOverlap(const Loop& first, const Loop& second, double dx, double dy);
  double Exact(double dx, double dy) const;
  double Interpolated(double dx, double dy) const;

  const Region& region_;
  std::vector<Loop> loops_;  // By left end.
  double longest_ = 0;
  std::size_t radii_ = 0;
  std::size_t angles_ = 0;
  std::vector<double> table_;  // The area lost per length of shift, by angle and then radius.
};

}  // namespace unblink
