#include "geometry/mask_outlines.h"

#include <array>
#include <map>
#include <utility>

namespace unblink {

using Eigen::Index;

std::vector<Ring> Outlines(const Mask& mask, const std::function<Point(const Point&)>& place_of) {
  using HalfSteps = std::pair<Index, Index>;
  const auto inside = [&](Index x, Index y) {
    return x >= 0 && y >= 0 && x < mask.rows() && y < mask.cols() && mask(x, y);
  };
  constexpr std::array<HalfSteps, 4> kOutward = {{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
  std::map<HalfSteps, HalfSteps> next;
  for (Index i = 0; i < mask.size(); ++i) {
    const Index x = i % mask.rows();
    const Index y = i / mask.rows();
    for (const auto& [dx, dy] : kOutward) {
      if (!inside(x, y) || inside(x + dx, y + dy)) continue;
      // Going along (-dy, dx), the outline turns left, goes straight on, or turns right.
      const HalfSteps here{2 * x + 1 + dx, 2 * y + 1 + dy};
      const Index turn =
          inside(x - dy, y + dx) ? static_cast<Index>(inside(x - dy + dx, y + dx + dy)) : -1;
      const Index ahead = turn == 0 ? 2 : 1;
      next[here] = {here.first - ahead * dy + turn * dx, here.second + ahead * dx + turn * dy};
    }
  }
  std::vector<Ring> rings;
  while (!next.empty()) {
    Ring& ring = rings.emplace_back();
    HalfSteps heading;
    for (auto step = next.extract(next.begin()); step; step = next.extract(step.mapped())) {
      const auto [x, y] = step.key();
      const HalfSteps onward{step.mapped().first - x, step.mapped().second - y};
      if (std::exchange(heading, onward) == onward) continue;
      ring.push_back(place_of({static_cast<double>(x) / 2, static_cast<double>(y) / 2}));
    }
  }
  return rings;
}

}  // namespace unblink
