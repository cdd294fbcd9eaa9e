#include "models/correlated_points.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>
#include <vector>

#include <Eigen/Householder>

#include "base/draws.h"
#include "geometry/region_cover.h"

namespace unblink {
namespace {

using Eigen::Index;
using std::numbers::pi;

// Each Fourier mode, or wave, of a periodic tile is taken with its eigenvalue as the chance. Most
// chances are tiny, so the waves are passed over in geometric jumps.
std::vector<Point> ChooseWaves(const Point& tile, double density, double range, Random& random) {
  // Waves end at a frequency of 2 kCutoff / range, where the eigenvalues have fallen to
  // exp(-kCutoff^2), or 1e-6, of the highest.
  constexpr double kCutoff = 3.7;
  const double highest = std::min(pi * range * range * density, 1 - 1e-12);
  const auto count = [&](double side) { return 2 * std::ceil(kCutoff * side / (pi * range)) + 1; };
  const double across = count(tile.x);
  const double down = count(tile.y);
  const auto jump = [&] { return std::floor(std::log1p(-Uniform(random)) / std::log1p(-highest)); };
  std::vector<Point> waves;
  double place = jump();
  while (place < across * down) {
    const Point wave{2 * pi * (std::fmod(place, across) - (across - 1) / 2) / tile.x,
                     2 * pi * (std::floor(place / across) - (down - 1) / 2) / tile.y};
    if (Uniform(random) < std::exp(-range * range * SquaredDistance(wave, {}) / 4))
      waves.push_back(wave);
    place += 1 + jump();
  }
  return waves;
}

// The most repulsive process takes the longest waves, one for each point.
std::vector<Point> LongestWaves(const Point& tile, double density, double kept, Random& random) {
  const auto most = [&](double side) { return std::lround(side * std::sqrt(density / pi)) + 2; };
  std::vector<Point> all;
  for (auto row = -most(tile.y); row <= most(tile.y); ++row) {
    for (auto column = -most(tile.x); column <= most(tile.x); ++column) {
      all.push_back({2 * pi * static_cast<double>(column) / tile.x,
                     2 * pi * static_cast<double>(row) / tile.y});
    }
  }
  std::ranges::stable_sort(all, {}, [](const Point& wave) { return SquaredDistance(wave, {}); });
  all.resize(static_cast<std::size_t>(density * tile.x * tile.y + Uniform(random)));
  std::vector<Point> waves;
  for (const Point& wave : all) {
    if (Uniform(random) < kept) waves.push_back(wave);
  }
  return waves;
}

// The spectral algorithm of Lavancier, Møller and Rubak (2015), in the real basis sin + cos. Each
// point is drawn by its weight in the directions that earlier points left unused.
std::vector<Point> DrawTile(const Point& tile, const std::vector<Point>& waves, Random& random) {
  const Index count = std::ssize(waves);
  // Rejection sampling needs a bound on the squared length of `values`. Each squared sine has the
  // mean 1/2 and the variance 1/8, so this many roots of the count are seven standard deviations.
  constexpr double kBoundMargin = 2.5;
  const auto most = static_cast<double>(count);
  const double bound = std::min(most, 0.5 * most + kBoundMargin * std::sqrt(most));
  Eigen::MatrixXd unused = Eigen::MatrixXd::Identity(count, count);
  Eigen::VectorXd values(count);
  Eigen::VectorXd workspace(count);
  std::vector<Point> points;
  while (std::ssize(points) < count) {
    const double x = tile.x * Uniform(random);
    const Point point{x, tile.y * Uniform(random)};
    for (Index i = 0; i < count; ++i)
      values[i] = std::sin(waves[i].x * point.x + waves[i].y * point.y + pi / 4);
    auto left = unused.rightCols(count - std::ssize(points));
    Eigen::VectorXd along = left.transpose() * values;
    if (bound * Uniform(random) >= along.squaredNorm()) continue;
    // Turns the point's direction into the first column, which then drops out.
    double tau = 0;
    double length = 0;
    along.makeHouseholderInPlace(tau, length);
    left.applyHouseholderOnTheRight(along.tail(along.size() - 1), tau, workspace.data());
    points.push_back(point);
  }
  return points;
}

// A tile's opposite edges repel each other, so the outermost are kept `pad` clear of the region.
void DrawInTiles(const Region& region, double margin, double pad, double density,
                 const std::function<std::vector<Point>(const Point& tile)>& waves_of,
                 Random& random, const MoleculeSink& sink) {
  // In mean spacings, so a tile holds up to 289 points. A judgement: a tile's time grows as the
  // cube of its count, and each seam between tiles loses some repulsion.
  constexpr double kLongestTileSide = 17;
  const Rectangle& box = region.box();
  const Point whole{box.x1 - box.x0 + 2 * pad, box.y1 - box.y0 + 2 * pad};
  const auto tiles = [&](double side) {
    return std::lround(std::ceil(side * std::sqrt(density) / kLongestTileSide));
  };
  const auto across = tiles(whole.x);
  const auto down = tiles(whole.y);
  const Point tile{whole.x / static_cast<double>(across), whole.y / static_cast<double>(down)};
  for (std::int64_t row = 0; row < down; ++row) {
    for (std::int64_t column = 0; column < across; ++column) {
      const Point corner{box.x0 - pad + tile.x * static_cast<double>(column),
                         box.y0 - pad + tile.y * static_cast<double>(row)};
      const Point centre{corner.x + tile.x / 2, corner.y + tile.y / 2};
      if (!region.IsWithin(centre, margin + std::hypot(tile.x, tile.y) / 2)) continue;
      for (const Point& point : DrawTile(tile, waves_of(tile), random))
        sink({corner.x + point.x, corner.y + point.y});
    }
  }
}

// White noise on a lattice of half the range, smoothed. A node's noise follows from its place, so
// the field needs no memory.
double GaussianField(std::uint64_t seed, const Point& place) {
  const auto noise = [&](std::int64_t column, std::int64_t row) {
    const std::uint64_t bits = Scramble(Scramble(seed ^ static_cast<std::uint64_t>(column)) ^
                                        static_cast<std::uint64_t>(row));
    const double length =
        std::sqrt(-2 * std::log((static_cast<double>(bits >> 32U) + 0.5) / 0x1p32));
    return length * std::cos(2 * pi * static_cast<double>(bits & 0xFFFFFFFFU) / 0x1p32);
  };
  // In lattice steps. The nodes left out are 3.5 or more away, and weigh about 0.002 at most.
  constexpr std::int64_t kReach = 3;
  double sum = 0;
  double squares = 0;
  for (auto row = std::llround(place.y) - kReach; row <= std::llround(place.y) + kReach; ++row) {
    for (auto column = std::llround(place.x) - kReach; column <= std::llround(place.x) + kReach;
         ++column) {
      const double weight = std::exp(
          -SquaredDistance(place, {static_cast<double>(column), static_cast<double>(row)}) / 2);
      sum += weight * noise(column, row);
      squares += weight * weight;
    }
  }
  return sum / std::sqrt(squares);
}

}  // namespace

void DrawDeterminantal(const Region& region, double margin, double density, double range,
                       Random& random, const MoleculeSink& sink) {
  constexpr double kPad = 1.5;  // In ranges. Across both pads, 1 - g is exp(-18).
  DrawInTiles(
      region, margin, margin + kPad * range, density,
      [&](const Point& tile) { return ChooseWaves(tile, density, range, random); }, random, sink);
}

void DrawMostRepulsive(const Region& region, double margin, double density, double kept,
                       Random& random, const MoleculeSink& sink) {
  constexpr double kPad = 0.5;  // In mean spacings. Across both pads, 1 - g is under 0.02.
  // Tiles grow as fewer points are kept. This bounds the list of their waves.
  constexpr double kLeastKept = 0.05;
  DrawInTiles(
      region, margin, margin + kPad / std::sqrt(density), density * std::max(kept, kLeastKept),
      [&](const Point& tile) { return LongestWaves(tile, density, kept, random); }, random, sink);
}

void DrawPermanental(const Region& region, double margin, double density, double range,
                     Random& random, const MoleculeSink& sink) {
  // The density is chi-squared with one degree of freedom, so capping it at this many times its
  // mean loses about 1e-5 of the points.
  constexpr double kDensest = 20;
  const RegionCover cover(region, margin);
  const std::uint64_t seed = random();
  for (auto left = DrawPoisson(kDensest * density * cover.area(), random); left > 0; --left) {
    const Point point = cover.Draw(random);
    const double field = GaussianField(seed, {2 * point.x / range, 2 * point.y / range});
    if (kDensest * Uniform(random) < field * field) sink(point);
  }
}

}  // namespace unblink
