#include "geometry/region.h"

#include <cmath>
#include <numbers>
#include <utility>

namespace unblink {
namespace {

// In nm. Nearer than this is on the border.
constexpr double kTouching = 1e-7;

Point Minus(const Point& a, const Point& b) { return {a.x - b.x, a.y - b.y}; }
double Cross(const Point& a, const Point& b) { return a.x * b.y - a.y * b.x; }
double Dot(const Point& a, const Point& b) { return a.x * b.x + a.y * b.y; }

// An edge as seen from a point: its line passes at `offset`, positive if the point is on its left,
// and it runs from `begin` to `end` along that line, counted from the line's nearest place.
struct EdgeView {
  EdgeView(const Region::Edge& edge, const Point& point) {
    const Point along = Minus(edge.to, edge.from);
    const Point start = Minus(edge.from, point);
    const double length = std::sqrt(Dot(along, along));
    offset = Cross(start, along) / length;
    begin = Dot(start, along) / length;
    end = begin + length;
  }

  double SquaredDistance() const {
    return offset * offset + std::pow(std::clamp(0.0, begin, end), 2);
  }

  // The signed angle that the part within `reach` along the line takes up.
  double Angle(double reach) const {
    if (std::abs(offset) < kTouching) return 0;
    return std::atan(std::clamp(end, -reach, reach) / offset) -
           std::atan(std::clamp(begin, -reach, reach) / offset);
  }

  double offset;
  double begin;
  double end;
};

}  // namespace

double SignedArea(const Ring& ring) {
  double twice = 0;
  for (std::size_t i = 2; i < ring.size(); ++i) {
    twice += Cross(Minus(ring[i - 1], ring[0]), Minus(ring[i], ring[0]));
  }
  return twice / 2;
}

Region::Region(const Rectangle& rectangle)
    : Region(std::vector<Ring>{{{rectangle.x0, rectangle.y0},
                                {rectangle.x1, rectangle.y0},
                                {rectangle.x1, rectangle.y1},
                                {rectangle.x0, rectangle.y1}}}) {}

Region::Region(std::vector<Ring> rings) : rings_(std::move(rings)) {
  Ring corners;
  for (const Ring& ring : rings_) {
    area_ += SignedArea(ring);
    for (std::size_t i = 0; i < ring.size(); ++i) {
      const Edge edge{ring[i], ring[(i + 1) % ring.size()]};
      const double length = std::sqrt(SquaredDistance(edge.from, edge.to));
      if (length > 0) edges_.push_back(edge);
      perimeter_ += length;
      corners.push_back(edge.from);
    }
  }
  box_ = BoundingBox(corners);
  is_rectangle_ = area_ >= box_.Area() * (1 - 1e-12);
  ListEdgesByStrip();
}

void Region::ListEdgesByStrip() {
  // Judgements, which decide only speed and memory.
  constexpr double kEdgesPerStrip = 4;
  constexpr double kStripsPerRootOfEdges = 4;
  constexpr double kRepeatsPerEdge = 16;
  const auto edges = static_cast<double>(edges_.size());
  double rise = 0;
  for (const auto& [from, to] : edges_) rise += std::abs(to.y - from.y);
  const double count = std::min({edges / kEdgesPerStrip, kStripsPerRootOfEdges * std::sqrt(edges),
                                 kRepeatsPerEdge * edges * (box_.y1 - box_.y0) / rise});
  strips_.resize(count > 1 ? static_cast<std::size_t>(count) : 1);
  for (std::uint32_t i = 0; i < edges_.size(); ++i) {
    const auto [low, high] = std::minmax(edges_[i].from.y, edges_[i].to.y);
    const auto [left, right] = std::minmax(edges_[i].from.x, edges_[i].to.x);
    for (std::size_t strip = StripOf(low); strip <= StripOf(high); ++strip)
      strips_[strip].push_back({i, left, right});
  }
  for (std::vector<Listed>& strip : strips_) {
    std::ranges::stable_sort(strip, {}, &Listed::left);
    for (std::size_t i = 1; i < strip.size(); ++i)
      strip[i].reach = std::max(strip[i].reach, strip[i - 1].reach);
  }
}

std::span<const Region::Listed> Region::EdgesFrom(std::size_t strip, double x) const {
  return {std::ranges::lower_bound(strips_[strip], x, {}, &Listed::reach), strips_[strip].end()};
}

std::size_t Region::StripOf(double y) const {
  const auto count = static_cast<double>(strips_.size());
  return static_cast<std::size_t>(
      std::clamp((y - box_.y0) / (box_.y1 - box_.y0) * count, 0.0, count - 1));
}

template <class Visit>
void Region::ForEachEdgeNear(const Point& point, double radius, const Visit& visit) const {
  const std::size_t first = StripOf(point.y - radius);
  for (std::size_t strip = first, last = StripOf(point.y + radius); strip <= last; ++strip) {
    for (const Listed& listed : EdgesFrom(strip, point.x - radius)) {
      if (listed.left > point.x + radius) break;
      const auto& [from, to] = edges_[listed.edge];
      if (std::max(from.x, to.x) < point.x - radius) continue;
      if (strip == first || StripOf(std::min(from.y, to.y)) == strip)
        visit(EdgeView({from, to}, point));
    }
  }
}

bool Region::Contains(const Point& point) const {
  if (!box_.Contains(point.x, point.y)) return false;
  if (is_rectangle_) return true;
  bool inside = false;
  for (const Listed& listed : EdgesFrom(StripOf(point.y), point.x)) {
    const auto& [from, to] = edges_[listed.edge];
    if ((from.y > point.y) == (to.y > point.y)) continue;
    if (point.x < from.x + (point.y - from.y) / (to.y - from.y) * (to.x - from.x)) inside = !inside;
  }
  return inside || BorderDistance(point, 2 * kTouching) < kTouching;
}

double Region::BorderDistance(const Point& point, double limit) const {
  if (is_rectangle_ && box_.Contains(point.x, point.y)) {
    return std::min(
        {limit, point.x - box_.x0, box_.x1 - point.x, point.y - box_.y0, box_.y1 - point.y});
  }
  double squared = limit * limit;
  ForEachEdgeNear(point, limit, [&](const EdgeView& edge) {
    squared = std::min(squared, edge.SquaredDistance());
  });
  return squared < limit * limit ? std::sqrt(squared) : limit;
}

// All edges together take up a full turn, and each part within the circle hides its own angle.
double Region::ShareOfCircle(const Point& centre, double radius) const {
  double hidden = 0;
  bool on_border = false;
  ForEachEdgeNear(centre, radius, [&](const EdgeView& edge) {
    on_border = on_border || edge.SquaredDistance() < kTouching * kTouching;
    if (std::abs(edge.offset) < radius)
      hidden += edge.Angle(std::sqrt(radius * radius - edge.offset * edge.offset));
  });
  double all = on_border ? 0 : 2 * std::numbers::pi;
  if (on_border) {
    for (const Edge& edge : edges_) all += EdgeView(edge, centre).Angle(4 * kLargestLength);
  }
  return (all - hidden) / (2 * std::numbers::pi);
}

}  // namespace unblink
