#include "columnar/projection.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <vector>

#include "numerics/parallel_sum.h"

namespace unblink::columnar {
namespace {

using Eigen::ArrayXd;
using Eigen::Index;
using std::numbers::pi;

// A judgement: an annulus is then narrower than the columns that the test can find.
constexpr Index kAnnuli = 64;

// The chance, per area, that two random points are `distance` apart across the axis.
double ChanceAcross(const Volume& volume, const SetCovariance& covariance, const Basis& basis,
                    double distance) {
  // Of the midpoint rules, whose integrands are nearly straight.
  constexpr int kAngles = 8;
  constexpr int kHeights = 32;
  const double rise = volume.Length(basis.axis) / kHeights;
  double sum = 0;
  for (int turn = 0; turn < kAngles; ++turn) {
    const double angle = pi * (turn + 0.5) / kAngles;
    const Vector across =
        (basis.first * std::cos(angle) + basis.second * std::sin(angle)) * distance;
    if (basis.is_upright()) {
      sum += covariance.At(across.x, across.y) * volume.slab().thickness();
      continue;
    }
    for (int height = -kHeights; height < kHeights; ++height) {
      const Vector step = across + basis.axis * (rise * (height + 0.5));
      sum += covariance.At(step.x, step.y) * volume.slab().Overlap(step.z) * rise;
    }
  }
  return sum / kAngles / (volume.region().area() * volume.size());
}

// They even out the density over the region, and have a mean of 1.
ArrayXd WeightsOf(const Pattern& pattern, const DensityMap* density) {
  constexpr double kLeastDensity = 0.2;  // A judgement, which bounds a stray point's weight.
  ArrayXd weights(std::ssize(pattern.points));
  for (Index i = 0; i < weights.size(); ++i)
    weights[i] = 1 / std::max(DensityAt(density, pattern.points[i]), kLeastDensity);
  return weights / weights.mean();
}

// The points that a chord can hold, relative to one of the volume's length and mean density.
double Exposure(const Volume& volume, const Vector& place, const Vector& axis, const Chord& chord) {
  constexpr int kSteps = 16;  // The density varies slowly.
  double sum = 0;
  for (int step = 0; step < kSteps; ++step)
    sum += volume.DensityAt(place + axis * std::lerp(chord.low, chord.high, (step + 0.5) / kSteps));
  return sum / kSteps * chord.length() / volume.Length(axis);
}

}  // namespace

Projection::Projection(const Volume& volume, const Basis& basis, double longest, LagRange lags,
                       Runner& runner)
    : volume_(volume), basis_(basis), radii_{longest, kAnnuli}, lags_(lags), shares_(kAnnuli) {
  constexpr Index kKnots = 4;  // The chance falls slowly and smoothly, so it is interpolated.
  const SetCovariance covariance(volume.region());
  std::vector<double> chances(kKnots + 1);
  runner.ForEach(chances.size(), [&](std::size_t knot) {
    chances[knot] =
        ChanceAcross(volume, covariance, basis, longest * static_cast<double>(knot) / kKnots);
  });
  const ArrayXd areas = pi * Steps(radii_.values().square());
  for (Index i = 0; i < kAnnuli; ++i) {
    const double place = (static_cast<double>(i) + 0.5) * kKnots / kAnnuli;
    const auto knot = static_cast<std::size_t>(place);
    shares_[i] = areas[i] * std::lerp(chances[knot], chances[knot + 1], place - std::floor(place));
  }
}

ProjectedPairs Projection::Pairs(const Pattern& pattern, Runner& runner) const {
  const NeighborSearch search(basis_.Across(pattern), radii_.longest / 2);
  const ArrayXd weights = WeightsOf(pattern, volume_.density());
  const auto add_pairs = [&](std::size_t place, Eigen::ArrayXXd& sums) {
    search.ForEachPairFrom(
        place, radii_.longest, [&](std::uint32_t i, std::uint32_t j, const Point&, double squared) {
          if (!Counts(pattern, i, j)) return;
          sums(std::max<Index>(radii_.IndexOf(std::sqrt(squared)), 1)) += weights[i] * weights[j];
        });
  };
  const ArrayXd sums = SumOverItems(pattern.points.size(), kAnnuli + 2, 1, runner, add_pairs);
  return {radii_.values(), sums.segment(1, kAnnuli), shares_ * CountPairs(pattern, lags_),
          static_cast<double>(weights.size()) * volume_.Length(basis_.axis) / volume_.size()};
}

// A point with more exposure counts each neighbour for less, which is the same as thinning them.
std::optional<Inequality> Projection::InequalityOf(const Pattern& pattern, double radius,
                                                   double discount, Runner& runner) const {
  constexpr double kFewestPoints = 30;  // A judgement.
  const NeighborSearch search(basis_.Across(pattern), radius);
  const std::vector<double> heights = basis_.Heights(pattern);
  const double counted = CountPairs(pattern, lags_) / CountPairs(pattern, {});
  const auto add_point = [&](std::size_t i, Eigen::ArrayXXd& sums) {
    const Vector place = PlaceOf(pattern, i);
    for (const Vector& side : {basis_.first * radius, basis_.second * radius}) {
      if (!volume_.Contains(place + side) || !volume_.Contains(place - side)) return;
    }
    const Chord chord = volume_.ChordThrough(place, basis_.axis);
    const double marked = (1 - discount) / (counted * Exposure(volume_, place, basis_.axis, chord));
    if (marked > 1) return;
    int neighbours = 0;
    search.ForEachWithin(basis_.Across(place), radius, [&](std::uint32_t j, double /*squared*/) {
      const double above = heights[j] - heights[i];
      if (j != i && above >= chord.low && above <= chord.high && Counts(pattern, i, j))
        ++neighbours;
    });
    sums(0) += 1;
    sums(1) += std::pow(1 - marked, neighbours);
    sums(2) += marked * neighbours;
  };
  const ArrayXd sums = SumOverItems(heights.size(), 3, 1, runner, add_point);
  if (sums[0] < kFewestPoints) return std::nullopt;
  return Inequality{radius, discount, std::log(sums[1] / sums[0]) + sums[2] / sums[0]};
}

}  // namespace unblink::columnar
