#pragma once

#include <cstdint>
#include <vector>

#include "data/pattern.h"

namespace unblink::colours {

// The molecules of two colours in one region. Each has its error, and in 3D its depth and the
// error of that.
struct TwoColours {
  Pattern first;
  Pattern partner;

  bool has_depths() const { return !first.depths.empty(); }
  // Along one axis, of the displacement between two molecules on one spot.
  double TypicalPairVariance() const;
  double TypicalAxialPairVariance() const;
};

// Parts of a field with equally many points, which are nearly independent of each other. Resampling
// them gives errors that allow for any clustering.
inline constexpr int kBlocksAcross = 7;
inline constexpr int kBlocks = kBlocksAcross * kBlocksAcross;

// The block of each point.
std::vector<std::uint8_t> BlocksOf(const std::vector<Point>& points);

}  // namespace unblink::colours
