#include "geometry/overlay.h"

#include <algorithm>
#include <iterator>
#include <map>
#include <numeric>
#include <queue>
#include <set>
#include <tuple>
#include <utility>

namespace unblink {
namespace {

using Path = std::vector<LatticePoint>;

// An edge that runs from its lesser end to its greater. "Above" is its left, also if it is upright.
struct Wall : LatticeEdge {
  std::int64_t rise = 0;  // Of the winding number, from below it to above.
  std::int64_t winding_above = 0;
};

// For walls that do not cross, and that one upright line meets.
bool IsBelow(const Wall* a, const Wall* b) {
  if (a->from == b->from) return Cross(a->direction(), b->direction()) > 0;
  return a->from < b->from ? Cross(a->direction(), b->from - a->from) > 0
                           : Cross(b->direction(), a->from - b->from) < 0;
}

// In the order in which a sweep meets them. Pieces that coincide become one wall.
std::vector<Wall> WallsOf(const std::vector<LatticeEdge>& pieces) {
  std::vector<Wall> all;
  all.reserve(pieces.size());
  for (const auto& [from, to, rank] : pieces)
    all.push_back(from < to ? Wall{{from, to, rank}, 1} : Wall{{to, from, rank}, -1});
  std::ranges::sort(all, [](const Wall& a, const Wall& b) {
    return a.from == b.from ? IsBelow(&a, &b) : a.from < b.from;
  });
  std::vector<Wall> walls;
  for (const Wall& wall : all) {
    if (!walls.empty() && walls.back().from == wall.from && walls.back().to == wall.to) {
      walls.back().rise += wall.rise;
      walls.back().rank = std::min(walls.back().rank, wall.rank);
    } else {
      walls.push_back(wall);
    }
  }
  return walls;
}

// Sweeps from left to right. Each wall takes its winding number from the one below it.
void CountWindings(std::vector<Wall>& walls) {
  using Met = std::set<const Wall*, decltype(&IsBelow)>;
  Met met(&IsBelow);
  const auto ends_later = [](Met::iterator a, Met::iterator b) { return (*a)->to > (*b)->to; };
  std::priority_queue<Met::iterator, std::vector<Met::iterator>, decltype(ends_later)> ending;
  for (Wall& wall : walls) {
    while (!ending.empty() && (*ending.top())->to <= wall.from) {
      const auto ended = ending.top();
      ending.pop();
      met.erase(ended);
    }
    const auto place = met.insert(&wall).first;
    wall.winding_above =
        wall.rise + (place == met.begin() ? 0 : (*std::prev(place))->winding_above);
    ending.push(place);
  }
}

// Whether `a` is a sharper turn to the left than `b`, after `arrival`. Neither leads straight back.
bool TurnsFartherLeft(const LatticePoint& arrival, const LatticePoint& a, const LatticePoint& b) {
  const bool a_is_left = Cross(arrival, a) > 0;
  return a_is_left == (Cross(arrival, b) > 0) ? Cross(b, a) > 0 : a_is_left;
}

Path WithoutStraightCorners(const Path& loop) {
  Path corners;
  for (std::size_t i = 0; i < loop.size(); ++i) {
    const LatticePoint& before = loop[(i + loop.size() - 1) % loop.size()];
    if (Cross(loop[i] - before, loop[(i + 1) % loop.size()] - loop[i]) != 0)
      corners.push_back(loop[i]);
  }
  return corners;
}

// Cuts a closed path wherever it comes back to a corner, as where a hole touches the outside.
void AddLoops(const Path& closed, std::vector<Path>& loops) {
  const std::size_t first = loops.size();
  loops.emplace_back();
  Path path;
  std::map<LatticePoint, std::size_t> place_in_path;
  for (const LatticePoint& corner : closed) {
    const auto [place, is_new] = place_in_path.try_emplace(corner, path.size());
    if (is_new) {
      path.push_back(corner);
      continue;
    }
    loops.push_back(WithoutStraightCorners(
        {path.begin() + static_cast<std::ptrdiff_t>(place->second), path.end()}));
    for (; path.size() > place->second + 1; path.pop_back()) place_in_path.erase(path.back());
  }
  loops[first] = WithoutStraightCorners(path);
}

}  // namespace

std::optional<std::vector<LatticeEdge>> BorderOfFill(const std::vector<LatticeEdge>& edges,
                                                     FillRule is_inside) {
  const std::optional<std::vector<LatticeEdge>> pieces = SnapRounded(edges);
  if (!pieces) return std::nullopt;
  std::vector<Wall> walls = WallsOf(*pieces);
  CountWindings(walls);
  std::vector<LatticeEdge> border;
  for (const Wall& wall : walls) {
    const bool above = is_inside(wall.winding_above);
    if (above != is_inside(wall.winding_above - wall.rise))
      border.push_back({above ? wall.from : wall.to, above ? wall.to : wall.from, wall.rank});
  }
  return border;
}

std::vector<Path> TraceBorder(std::vector<LatticeEdge> border) {
  std::ranges::sort(border, {}, [](const LatticeEdge& e) { return std::tie(e.from, e.to); });
  std::vector<std::size_t> by_rank(border.size());
  std::iota(by_rank.begin(), by_rank.end(), 0);
  std::ranges::stable_sort(by_rank, {}, [&](std::size_t i) { return border[i].rank; });
  // The sharpest turn to the left keeps to one part, where several touch.
  const auto next_after = [&](const LatticeEdge& edge) {
    const auto onward = std::ranges::equal_range(border, edge.to, {}, &LatticeEdge::from);
    const auto next =
        std::ranges::min_element(onward, [&](const LatticeEdge& a, const LatticeEdge& b) {
          return TurnsFartherLeft(edge.direction(), a.direction(), b.direction());
        });
    return static_cast<std::size_t>(next - border.begin());
  };
  std::vector<Path> loops;
  std::vector<bool> is_traced(border.size());
  for (const std::size_t start : by_rank) {
    Path path;
    for (std::size_t i = start; !is_traced[i]; i = next_after(border[i])) {
      is_traced[i] = true;
      path.push_back(border[i].from);
    }
    if (!path.empty()) AddLoops(path, loops);
  }
  return loops;
}

}  // namespace unblink
