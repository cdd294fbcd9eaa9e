#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <vector>

namespace unblink {

// Coordinates run from 0 to 2 to this power, so that twice a cross product fits in 64 bits.
inline constexpr int kLatticeBits = 30;

// A place with whole coordinates. Places are ordered by x, and then by y.
struct LatticePoint {
  std::int64_t x = 0;
  std::int64_t y = 0;

  auto operator<=>(const LatticePoint&) const = default;
  LatticePoint operator-(const LatticePoint& other) const { return {x - other.x, y - other.y}; }
};

struct LatticeEdge {
  LatticePoint from;
  LatticePoint to;
  std::size_t rank = 0;  // The place, among all that were drawn, of the edge that it is a part of.

  LatticePoint direction() const { return to - from; }
};

// Positive if `b` points to the left of `a`.
inline std::int64_t Cross(const LatticePoint& a, const LatticePoint& b) {
  return a.x * b.y - a.y * b.x;
}

// Cuts edges into pieces of which any two are the same, or meet at most at their ends. Each edge is
// bent through the nearest lattice point of every corner and crossing that it passes (Hobby, 1999).
// Empty if the edges are so tangled that time or memory would grow with the square of their number.
std::optional<std::vector<LatticeEdge>> SnapRounded(const std::vector<LatticeEdge>& edges);

}  // namespace unblink
