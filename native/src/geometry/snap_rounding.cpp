#include "geometry/snap_rounding.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include <boost/geometry/algorithms/disjoint.hpp>
#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/geometry/strategies/relate/cartesian.hpp>
#include <boost/iterator/function_output_iterator.hpp>

namespace unblink {
namespace {

namespace bg = boost::geometry;

// Finds the edges whose boxes meet a box, and counts the work.
class EdgeSearch {
 public:
  explicit EdgeSearch(const std::vector<LatticeEdge>& edges) : tree_(EntriesOf(edges)) {}

  template <class Visit>
  void ForEachNear(const LatticePoint& a, const LatticePoint& b, const Visit& visit) {
    tree_.query(bg::index::intersects(BoxAround(a, b)),
                boost::make_function_output_iterator([&](const Entry& entry) {
                  ++visits_;
                  visit(entry.second);
                }));
  }

  // Judgements. An edge of a drawn outline is visited about five times, and the fixed parts allow a
  // scribble of several hundred corners.
  bool IsOverworked(std::size_t contacts) const {
    constexpr std::size_t kSpareVisits = 5'000'000;
    constexpr std::size_t kVisitsPerEdge = 100;
    constexpr std::size_t kSpareContacts = 200'000;
    constexpr std::size_t kContactsPerEdge = 4;
    return visits_ > kSpareVisits + kVisitsPerEdge * tree_.size() ||
           contacts > kSpareContacts + kContactsPerEdge * tree_.size();
  }

 private:
  using Corner = bg::model::point<double, 2, bg::cs::cartesian>;
  using Box = bg::model::box<Corner>;
  using Entry = std::pair<Box, std::size_t>;

  static Box BoxAround(const LatticePoint& a, const LatticePoint& b) {
    return {{static_cast<double>(std::min(a.x, b.x)), static_cast<double>(std::min(a.y, b.y))},
            {static_cast<double>(std::max(a.x, b.x)), static_cast<double>(std::max(a.y, b.y))}};
  }

  static std::vector<Entry> EntriesOf(const std::vector<LatticeEdge>& edges) {
    std::vector<Entry> entries;
    entries.reserve(edges.size());
    for (const LatticeEdge& edge : edges)
      entries.emplace_back(BoxAround(edge.from, edge.to), entries.size());
    return entries;
  }

  bg::index::rtree<Entry, bg::index::linear<16>> tree_;
  std::size_t visits_ = 0;
};

bool Straddles(const LatticeEdge& edge, const LatticeEdge& line) {
  const std::int64_t from = Cross(line.direction(), edge.from - line.from);
  const std::int64_t to = Cross(line.direction(), edge.to - line.from);
  return (from < 0 && to > 0) || (from > 0 && to < 0);
}

// Where rounding could go either way, both lattice points are added. A spare one does no harm.
void AddCrossing(const LatticeEdge& a, const LatticeEdge& b, std::vector<LatticePoint>& nodes) {
  // In lattice steps. The few operations below err by under 2^(kLatticeBits - 50).
  constexpr double kRoundingError = 1e-5;
  const double along = static_cast<double>(Cross(b.from - a.from, b.direction())) /
                       static_cast<double>(Cross(a.direction(), b.direction()));
  const auto nearest = [&](std::int64_t LatticePoint::* axis, double shift) {
    return a.from.*axis + std::llround(along * static_cast<double>(a.direction().*axis) + shift);
  };
  for (auto x = nearest(&LatticePoint::x, -kRoundingError);
       x <= nearest(&LatticePoint::x, kRoundingError); ++x) {
    for (auto y = nearest(&LatticePoint::y, -kRoundingError);
         y <= nearest(&LatticePoint::y, kRoundingError); ++y)
      nodes.push_back({x, y});
  }
}

// Whether the edge's line meets the unit square around `node`. Of its four corners, only the lowest
// belongs to a square, so that the squares tile the plane.
bool PassesThrough(const LatticeEdge& edge, const LatticePoint& node) {
  const LatticePoint direction = edge.direction();
  const std::int64_t offset = 2 * Cross(direction, node - edge.from);
  return std::abs(offset) < std::abs(direction.x) + std::abs(direction.y) ||
         offset == direction.x - direction.y;
}

// A node that an edge passes between its ends.
struct Stop {
  std::size_t edge = 0;
  std::int64_t steps = 0;  // From the edge's start, along x and y together.
  LatticePoint node;

  auto operator<=>(const Stop&) const = default;
};

std::optional<std::vector<LatticePoint>> Nodes(const std::vector<LatticeEdge>& edges,
                                               EdgeSearch& search) {
  std::vector<LatticePoint> nodes;
  for (std::size_t i = 0; i < edges.size(); ++i) {
    const LatticeEdge& edge = edges[i];
    nodes.push_back(edge.from);
    nodes.push_back(edge.to);
    search.ForEachNear(edge.from, edge.to, [&](std::size_t other) {
      if (other > i && Straddles(edge, edges[other]) && Straddles(edges[other], edge))
        AddCrossing(edge, edges[other], nodes);
    });
    if (search.IsOverworked(nodes.size())) return std::nullopt;
  }
  std::ranges::sort(nodes);
  nodes.erase(std::ranges::unique(nodes).begin(), nodes.end());
  return nodes;
}

}  // namespace

std::optional<std::vector<LatticeEdge>> SnapRounded(const std::vector<LatticeEdge>& edges) {
  EdgeSearch search(edges);
  const std::optional<std::vector<LatticePoint>> nodes = Nodes(edges, search);
  if (!nodes) return std::nullopt;
  std::vector<Stop> stops;
  for (const LatticePoint& node : *nodes) {
    search.ForEachNear(node, node, [&](std::size_t i) {
      const LatticeEdge& edge = edges[i];
      if (node == edge.from || node == edge.to || !PassesThrough(edge, node)) return;
      stops.push_back({i, std::abs(node.x - edge.from.x) + std::abs(node.y - edge.from.y), node});
    });
    if (search.IsOverworked(stops.size())) return std::nullopt;
  }
  std::ranges::sort(stops);

  std::vector<LatticeEdge> pieces;
  pieces.reserve(edges.size() + stops.size());
  auto stop = stops.begin();
  for (std::size_t i = 0; i < edges.size(); ++i) {
    LatticeEdge rest = edges[i];
    for (; stop != stops.end() && stop->edge == i; ++stop)
      pieces.push_back({std::exchange(rest.from, stop->node), stop->node, rest.rank});
    if (rest.from != rest.to) pieces.push_back(rest);
  }
  return pieces;
}

}  // namespace unblink
