// Under drift, a structure's late localizations lie to one side of its early ones, and to the same
// side all over the field.
#include "drift/structure_drift.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "geometry/neighbor_search.h"

namespace unblink {
namespace {

using Shift = std::complex<double>;
using Tile = std::pair<std::int64_t, std::int64_t>;

// The numbers in this file are judgements. docs/screening.md gives the drifts that they find, and
// the rate of false alarms.

// The sample, which bounds the time. Whole tiles are taken until a few times too many rows are
// left, and those are thinned evenly. The tiles are much wider than the distance between
// neighbours.
constexpr std::size_t kMostRows = 8000;
constexpr std::size_t kMostThinning = 4;
constexpr double kSampleTileSide = 2000;  // In nm.
// One row in so many, at each end of the recording, is not used to scale the time.
constexpr std::size_t kRowsPerTrimmedRow = 100;

// In nm. Neighbours within the short radius show a small drift best, and the long radius a large.
constexpr std::array kNeighbourRadii = {100.0, 300.0};
// In nm. A test tile holds a whole molecule or cluster, so that tiles are nearly independent.
constexpr double kTestTileSide = 200;
// With two radii and two courses, chance exceeds this in about 4 exp(-10), or 1 in 5000,
// recordings.
constexpr double kCriticalRayleigh = 10;

// The lengths of drift tried rise in steps of 20%, from 10 nm to 12 micrometres. The search ends
// early, once it is well past the best length so far.
constexpr double kShortestLength = 10;
constexpr double kLengthGrowth = 1.2;
constexpr int kMostLengths = 40;
constexpr double kFarthestPastBest = 3;

struct Sample {
  std::vector<Point> points;  // From the corner of the window.
  std::vector<double> times;  // From 0 to 1.
};

Tile TileOf(const Point& point, double side) {
  return {static_cast<std::int64_t>(point.x / side), static_cast<std::int64_t>(point.y / side)};
}

// Of a large field whole tiles are taken, since thinning would part the neighbours.
Sample SampleOf(const Recording& recording) {
  const std::vector<Localization>& all = recording.localizations;
  const auto place_of = [&](const Point& p) {
    return Point{p.x - recording.window.x0, p.y - recording.window.y0};
  };
  const auto group_of = [&](const Point& p) {
    const Tile tile = TileOf(place_of(p), kSampleTileSide);
    // Any large prime scatters the groups over the field.
    constexpr std::int64_t kHashPrime = 7919;
    return static_cast<std::size_t>(tile.first * kHashPrime + tile.second) %
           (1 + all.size() / (kMostThinning * kMostRows));
  };
  std::vector<const Localization*> rows;
  for (const Localization& l : all) {
    if (group_of(l) == group_of(all[all.size() / 2])) rows.push_back(&l);
  }
  // The few last molecules can trail far behind.
  const std::size_t few = rows.size() / kRowsPerTrimmedRow;
  const double first = rows[few]->frame;
  const double span = std::max(1.0, rows[rows.size() - 1 - few]->frame - first);
  const std::size_t count = std::min(kMostRows, rows.size());
  Sample sample;
  for (std::size_t i = 0; i < count; ++i) {
    const Localization& l = *rows[i * rows.size() / count];
    sample.points.push_back(place_of(l));
    sample.times.push_back(std::clamp((l.frame - first) / span, 0.0, 1.0));
  }
  return sample;
}

// Drift is taken to be steady, or to go out and come back. Each course runs from 0 to 1.
std::array<double, 2> Courses(double time) { return {time, 4 * time * (1 - time)}; }

// Calls visit(i, j, shift from i to j, weight) for each pair of neighbours.
template <class Visit>
void ForEachNeighbours(const std::vector<Point>& points, double radius, const Visit& visit) {
  const NeighborSearch search(points, radius / 2);
  const auto weigh = [&](std::uint32_t i, std::uint32_t j, const Point& shift, double squared) {
    const double nearness = 1 - squared / (radius * radius);
    visit(i, j, Shift(shift.x, shift.y), nearness * nearness);
  };
  for (std::size_t place = 0; place < points.size(); ++place)
    search.ForEachPairFrom(place, radius, weigh);
}

struct RayleighTest {
  double statistic = 0;  // With no drift, it exceeds z with a probability of about exp(-z).
  Shift direction;
  std::size_t course = 0;
  double radius = 0;
};

// Rayleigh's test of whether the tiles point the same way. It holds however molecules blink.
RayleighTest StrongestTest(const Sample& sample, double radius) {
  std::map<Tile, std::array<Shift, 2>> tiles;
  std::vector<std::array<Shift, 2>*> tile_shift_of_point;
  tile_shift_of_point.reserve(sample.points.size());
  for (const Point& point : sample.points)
    tile_shift_of_point.push_back(&tiles[TileOf(point, kTestTileSide)]);
  ForEachNeighbours(sample.points, radius, [&](auto i, auto j, Shift shift, double weight) {
    const auto from = Courses(sample.times[i]);
    const auto to = Courses(sample.times[j]);
    for (const std::size_t course : {0U, 1U})
      (*tile_shift_of_point[i])[course] += weight * (to[course] - from[course]) * shift;
  });
  RayleighTest strongest;
  for (const std::size_t course : {0U, 1U}) {
    Shift sum;
    double squares = 0;
    for (const auto& [tile, tile_shift] : tiles) {
      const double size = std::abs(tile_shift[course]);
      if (size == 0) continue;
      // A tile with more structure counts for more, but no few tiles decide.
      const Shift term = tile_shift[course] / std::sqrt(size);
      sum += term;
      squares += std::norm(term);
    }
    if (std::norm(sum) > strongest.statistic * squares)
      strongest = {std::norm(sum) / squares, sum / std::abs(sum), course, radius};
  }
  return strongest;
}

// The length of drift whose removal packs the points most tightly.
double BestLength(const Sample& sample, const RayleighTest& drift, Runner& runner) {
  const auto tightness = [&](double length) {
    runner.CheckCancel();
    std::vector<Point> moved = sample.points;
    for (std::size_t i = 0; i < moved.size(); ++i) {
      const Shift shift = length * Courses(sample.times[i])[drift.course] * drift.direction;
      moved[i] = {moved[i].x - shift.real(), moved[i].y - shift.imag()};
    }
    double sum = 0;
    ForEachNeighbours(moved, drift.radius,
                      [&](auto, auto, Shift, double weight) { sum += weight; });
    return sum;
  };
  std::pair best(tightness(0), 0.0);
  for (int step = 0; step < kMostLengths; ++step) {
    const double length = kShortestLength * std::pow(kLengthGrowth, step);
    best = std::max(best, std::pair(tightness(length), length));
    if (length > kFarthestPastBest * best.second + drift.radius) break;
  }
  return best.second;
}

}  // namespace

std::optional<double> DriftOfStructures(const Recording& recording, Runner& runner) {
  const Sample sample = SampleOf(recording);
  for (const double radius : kNeighbourRadii) {
    runner.CheckCancel();
    const RayleighTest drift = StrongestTest(sample, radius);
    if (drift.statistic >= kCriticalRayleigh) return BestLength(sample, drift, runner);
  }
  return std::nullopt;
}

}  // namespace unblink
