#pragma once

#include <vector>

#include "geometry/region.h"

namespace unblink {

// A coordinate along x or y that skips most of any vast gap between the parts of a region. So a
// grid over two cells that lie millimetres apart is hardly larger than one over each.
class FoldedAxis {
 public:
  // In nm. So much is kept on each side of a gap, beyond the margin.
  static constexpr double kSpare = 10'000;

  // It reaches `margin` beyond the region.
  FoldedAxis(const Region& region, double Point::* axis, double margin);

  double length() const { return length_; }
  bool is_folded() const { return pieces_.size() > 1; }
  // From 0 to the length.
  double Fold(double coordinate) const;
  double Unfold(double folded) const;

 private:
  struct Piece {
    double start = 0;
    double folded_start = 0;
  };

  std::vector<Piece> pieces_;
  double length_ = 0;
};

}  // namespace unblink
