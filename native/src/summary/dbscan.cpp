#include "summary/dbscan.h"

#include <cmath>
#include <limits>
#include <map>
#include <utility>

#include <boost/pending/disjoint_sets.hpp>

#include "geometry/neighbor_search.h"

namespace unblink {

std::vector<std::uint32_t> Dbscan(const Pattern& pattern, double radius, int fewest,
                                  Runner& runner) {
  const std::vector<Point>& points = pattern.points;
  const NeighborSearch search(points, radius);
  const auto for_each_near = [&](std::size_t i, const auto& visit) {
    search.ForEachWithin(points[i], radius, [&](std::size_t other, double squared) {
      if (!pattern.depths.empty())
        squared += std::pow(pattern.depths[other] - pattern.depths[i], 2);
      if (squared <= radius * radius) visit(other, squared);
    });
  };
  std::vector<int> neighbours(points.size());
  runner.ForEachItem(points.size(),
                     [&](std::size_t i) { for_each_near(i, [&](auto...) { ++neighbours[i]; }); });
  boost::disjoint_sets_with_storage<> clusters(points.size());
  std::vector<std::size_t> cores(points.size(), points.size());  // The nearest, for each point.
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (i % 256 == 0) runner.CheckCancel();
    double nearest = std::numeric_limits<double>::infinity();
    for_each_near(i, [&](std::size_t other, double squared) {
      if (neighbours[other] < fewest) return;
      if (neighbours[i] >= fewest) clusters.union_set(i, other);
      if (squared >= nearest) return;
      nearest = squared;
      cores[i] = other;
    });
  }
  std::vector<std::uint32_t> labels(points.size());
  std::vector<std::uint32_t> names(points.size());
  std::uint32_t count = 0;
  for (std::size_t i = 0; i < points.size(); ++i) {
    if (cores[i] == points.size()) continue;
    std::uint32_t& name = names[clusters.find_set(cores[i])];
    if (name == 0) name = ++count;
    labels[i] = name;
  }
  return labels;
}

double AdjustedRandIndex(std::span<const std::uint32_t> labels,
                         std::span<const std::uint32_t> other_labels) {
  const auto pairs_together = [&](std::span<const std::uint32_t> a,
                                  std::span<const std::uint32_t> b) {
    std::map<std::pair<std::uint32_t, std::uint32_t>, double> counts;
    double pairs = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
      if (a[i] != 0 && b[i] != 0) pairs += counts[{a[i], b[i]}]++;
    }
    return pairs;
  };
  const double in_one = pairs_together(labels, labels);
  const double in_other = pairs_together(other_labels, other_labels);
  const auto count = static_cast<double>(labels.size());
  const double by_chance = in_one * in_other / (count * (count - 1) / 2);
  const double most = (in_one + in_other) / 2;
  if (most == by_chance) return 1;
  return (pairs_together(labels, other_labels) - by_chance) / (most - by_chance);
}

}  // namespace unblink
