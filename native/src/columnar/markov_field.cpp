#include "columnar/markov_field.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "geometry/neighbor_search.h"

namespace unblink::columnar {
namespace {

constexpr double kImpossible = -std::numeric_limits<double>::infinity();

struct Neighbour {
  std::uint32_t index = 0;
  Reaches reaches;
};

std::vector<std::vector<Neighbour>> NeighboursOf(const MarkovField& field,
                                                 const std::vector<Point>& across, Runner& runner) {
  std::vector<std::vector<Neighbour>> neighbours(across.size());
  const double radius = std::max(field.hard_core, field.near.radius);
  if (radius == 0) return neighbours;
  const NeighborSearch search(across, radius);
  runner.ForEachItem(across.size(), [&](std::size_t i) {
    search.ForEachWithin(across[i], radius, [&](std::uint32_t j, double squared) {
      if (j != i) neighbours[i].push_back({j, field.ReachesAt(std::sqrt(squared))});
    });
  });
  return neighbours;
}

// Of a point at `height` with its neighbours, given the logarithms of the two factors.
double LogInteraction(const std::vector<Neighbour>& neighbours, const std::vector<double>& heights,
                      double height, double log_near, double log_far) {
  int core = 0;
  int near = 0;
  int within_far = 0;
  for (const auto& [j, reaches] : neighbours) {
    const double apart = std::abs(heights[j] - height);
    core += apart < reaches.core ? 1 : 0;
    near += apart < reaches.near ? 1 : 0;
    within_far += apart < reaches.far ? 1 : 0;
  }
  return core > 0 ? kImpossible : near * log_near + (within_far - near) * log_far;
}

}  // namespace

Reaches MarkovField::ReachesAt(double across) const {
  const auto in_ball = [&](double radius) {
    return across < radius ? std::sqrt(radius * radius - across * across) : 0;
  };
  Reaches reaches{in_ball(hard_core)};
  if (shape == FieldShape::kHardCore || across > near.radius) return reaches;
  reaches.near = shape == FieldShape::kBall ? in_ball(near.radius) : near.reach;
  if (shape == FieldShape::kCylinderWithoutCones) reaches.near *= across / near.radius;
  const bool is_far = shape == FieldShape::kTwoCylinders && across <= far.radius;
  reaches.far = is_far ? far.reach : reaches.near;
  return reaches;
}

bool Arrange(const MarkovField& field, const Basis& basis, const Volume& volume, Pattern& pattern,
             Random& random, Runner& runner) {
  // The paper makes 100 sweeps. A move is to anywhere on the chord, so fewer do once the points
  // have moved this often on average.
  constexpr int kMostSweeps = 100;
  constexpr std::size_t kEnoughMoves = 10;
  const std::size_t count = pattern.points.size();
  const auto neighbours = NeighboursOf(field, basis.Across(pattern), runner);
  const std::vector<double> starts = basis.Heights(pattern);
  std::vector<double> heights = starts;
  std::vector<Chord> chords(count);
  runner.ForEachItem(count, [&](std::size_t i) {
    chords[i] = volume.ChordThrough(PlaceOf(pattern, i), basis.axis);
  });
  const auto place_at = [&](std::size_t i, double height) {
    return PlaceOf(pattern, i) + basis.axis * (height - starts[i]);
  };
  const auto log_interaction = [&, log_near = std::log(field.near.factor),
                                log_far = std::log(field.far.factor)](std::size_t i,
                                                                      double height) {
    return LogInteraction(neighbours[i], heights, height, log_near, log_far);
  };
  const bool is_even = volume.slab().is_even() && volume.density() == nullptr;

  std::size_t moves = 0;
  bool is_crowded = true;
  for (int sweep = 0; sweep < kMostSweeps && (is_crowded || moves < kEnoughMoves * count);
       ++sweep) {
    is_crowded = false;
    for (std::size_t i = 0; i < count; ++i) {
      if (i % 1024 == 0) runner.CheckCancel();
      const double proposed = starts[i] + chords[i].low + chords[i].length() * Uniform(random);
      const double there = log_interaction(i, proposed);
      const double here = log_interaction(i, heights[i]);
      if (there == kImpossible) {
        is_crowded = is_crowded || here == kImpossible;
        continue;
      }
      double ratio = std::exp(there - here);
      if (!is_even) {
        ratio *=
            volume.DensityAt(place_at(i, proposed)) / volume.DensityAt(place_at(i, heights[i]));
      }
      if (Uniform(random) >= ratio) continue;
      heights[i] = proposed;
      ++moves;
    }
  }
  for (std::size_t i = 0; i < count; ++i) {
    const Vector place = place_at(i, heights[i]);
    pattern.points[i] = {place.x, place.y};
    pattern.depths[i] = place.z;
  }
  return !is_crowded;
}

}  // namespace unblink::columnar
