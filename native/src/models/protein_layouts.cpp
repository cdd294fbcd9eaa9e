#include "models/protein_layouts.h"

#include <cmath>

#include <boost/random/discrete_distribution.hpp>

#include "geometry/region_cover.h"
#include "models/cluster_shape.h"
#include "unblink/base/error.h"

namespace unblink {
namespace {

template <class Draw>
Point DrawUntilInside(const Region& field, const Draw& draw) {
  // A judgement: enough that only a layout almost wholly outside the field is refused.
  constexpr int kAttempts = 10'000;
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    if (const Point point = draw(); field.Contains(point)) return point;
  }
  throw OptionError("the clusters or fibers lie almost wholly outside the window. Enlarge it");
}

}  // namespace

void AddRandomPoints(const Region& field, std::size_t count, Random& random,
                     std::vector<Point>& points) {
  const RegionCover cover(field, 0);
  for (std::size_t i = 0; i < count; ++i) points.push_back(cover.DrawInside(field, random));
}

void AddClusters(const Region& field, std::size_t count, double per_cluster, double spread,
                 Random& random, std::vector<Point>& points) {
  const ClusterShape shape{ClusterShape::Kind::kGaussian, spread};
  std::vector<Point> centres;
  AddRandomPoints(field, static_cast<std::size_t>(static_cast<double>(count) / per_cluster) + 1,
                  random, centres);
  for (std::size_t i = 0; i < count; ++i) {
    const Point& centre = centres[static_cast<std::size_t>(static_cast<double>(i) / per_cluster)];
    points.push_back(DrawUntilInside(field, [&] { return shape.DrawAround(centre, random); }));
  }
}

void AddFibers(const Region& field, std::size_t count, std::size_t fibers, Random& random,
               std::vector<Point>& points) {
  std::vector<Point> ends;
  AddRandomPoints(field, 2 * fibers, random, ends);
  std::vector<double> lengths;
  lengths.reserve(fibers);
  for (std::size_t i = 0; i < fibers; ++i) {
    lengths.push_back(std::sqrt(SquaredDistance(ends[2 * i], ends[2 * i + 1])));
  }
  const boost::random::discrete_distribution<std::size_t> by_length(lengths);
  const auto on_fiber = [&]() -> Point {
    const std::size_t first = 2 * by_length(random);
    const double along = Uniform(random);
    return {std::lerp(ends[first].x, ends[first + 1].x, along),
            std::lerp(ends[first].y, ends[first + 1].y, along)};
  };
  for (std::size_t i = 0; i < count; ++i) points.push_back(DrawUntilInside(field, on_fiber));
}

}  // namespace unblink
