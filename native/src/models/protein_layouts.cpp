#include "models/protein_layouts.h"

#include <cmath>

#include <boost/random/discrete_distribution.hpp>
#include <boost/random/normal_distribution.hpp>

namespace unblink {
namespace {

Point RandomPoint(const Rectangle& field, Random& random) {
  return {std::lerp(field.x0, field.x1, Uniform(random)),
          std::lerp(field.y0, field.y1, Uniform(random))};
}

double Mirrored(double value, double low, double high) {
  return low + std::abs(std::remainder(value - low, 2 * (high - low)));
}

}  // namespace

void AddRandomPoints(const Rectangle& field, std::size_t count, Random& random,
                     std::vector<Point>& points) {
  for (std::size_t i = 0; i < count; ++i) points.push_back(RandomPoint(field, random));
}

void AddClusters(const Rectangle& field, std::size_t count, std::size_t per_cluster, double spread,
                 Random& random, std::vector<Point>& points) {
  boost::random::normal_distribution<> offset(0, spread);
  Point centre;
  for (std::size_t i = 0; i < count; ++i) {
    if (i % per_cluster == 0) centre = RandomPoint(field, random);
    points.push_back({Mirrored(centre.x + offset(random), field.x0, field.x1),
                      Mirrored(centre.y + offset(random), field.y0, field.y1)});
  }
}

void AddFibers(const Rectangle& field, std::size_t count, std::size_t fibers, Random& random,
               std::vector<Point>& points) {
  std::vector<Point> ends;
  AddRandomPoints(field, 2 * fibers, random, ends);
  std::vector<double> lengths;
  lengths.reserve(fibers);
  for (std::size_t i = 0; i < fibers; ++i) {
    lengths.push_back(std::sqrt(SquaredDistance(ends[2 * i], ends[2 * i + 1])));
  }
  const boost::random::discrete_distribution<std::size_t> by_length(lengths);
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t first = 2 * by_length(random);
    const double along = Uniform(random);
    points.push_back({std::lerp(ends[first].x, ends[first + 1].x, along),
                      std::lerp(ends[first].y, ends[first + 1].y, along)});
  }
}

}  // namespace unblink
