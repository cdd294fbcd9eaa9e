// The numbers in this file are judgements.
#include "stages/field/strength.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include <boost/math/distributions/students_t.hpp>

#include "base/text.h"
#include "fitting/resampling.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;
using Eigen::ArrayXXd;
using Eigen::Index;

// Annuli of equal width reach to three times the radius asked for, and the ring follows as one
// more.
constexpr Index kStepsToRadius = 10;
constexpr Index kAnnuli = 30;
// At shorter distances, the localization error would decide the curve.
constexpr Index kFirstShown = 4;

struct Distances {
  Distances(const Region& region, double radius) : step(radius / kStepsToRadius) {
    constexpr double kNearestRing = 300;  // In nm, beyond usual clusters.
    constexpr double kRingRatio = 7.0 / 3;
    constexpr double kShareOfWidth = 0.7;
    const Rectangle& box = region.box();
    limit = kShareOfWidth *
            std::min({4 * region.area() / region.perimeter(), box.x1 - box.x0, box.y1 - box.y0});
    inner = std::max(kAnnuli * step, kNearestRing);
    outer = std::clamp(limit, inner, kRingRatio * inner);
  }

  double step;
  double limit = 0;  // Few pairs of the region lie farther apart.
  double inner = 0;
  double outer = 0;
};

// Squares of the region that vary about independently, numbered as they are first met.
class Tiles {
 public:
  Tiles(const Region& region, double reach) : corner_{region.box().x0, region.box().y0} {
    constexpr double kFewest = 25;
    constexpr double kMost = 400;
    side_ = std::clamp(reach, std::sqrt(region.area() / kMost), std::sqrt(region.area() / kFewest));
  }

  Index Of(const Point& point) {
    const std::pair square(std::floor((point.x - corner_.x) / side_),
                           std::floor((point.y - corner_.y) / side_));
    return numbers_.try_emplace(square, count()).first->second;
  }
  Index count() const { return std::ssize(numbers_); }

 private:
  Point corner_;
  double side_ = 0;
  std::map<std::pair<double, double>, Index> numbers_;
};

// What random points of the local density would give.
struct Chance {
  ArrayXd areas = ArrayXd::Zero(kAnnuli + 1);  // Of the annuli and the ring, less what is outside.
  std::vector<double> tile_shares;
};

// Each probe looks along one direction, so that its errors at all distances are alike.
Chance ChanceIn(const ObservedPattern& observed, const Distances& distances, Tiles& tiles,
                Runner& runner) {
  constexpr int kProbes = 12'000;
  constexpr int kStepsInRing = 4;
  constexpr double kGoldenAngle = 2.399963;
  const auto place = RandomPlaces(observed.region, observed.density.get());
  Random random = RandomStream(0, Stream::kStrengthProbes);
  Chance chance;
  for (int probe = 0; probe < kProbes; ++probe) {
    if (probe % 256 == 0) runner.CheckCancel();
    const Point from = place(random);
    const Point direction = {std::cos(kGoldenAngle * probe), std::sin(kGoldenAngle * probe)};
    const auto area = [&](double start, double width) {
      const double middle = start + width / 2;
      const Point to = {from.x + middle * direction.x, from.y + middle * direction.y};
      if (!observed.region.Contains(to)) return 0.0;
      return DensityAt(observed.density.get(), to) * 2 * std::numbers::pi * middle * width /
             kProbes;
    };
    for (Index i = 0; i < kAnnuli; ++i)
      chance.areas[i] += area(static_cast<double>(i) * distances.step, distances.step);
    const double width = (distances.outer - distances.inner) / kStepsInRing;
    for (int i = 0; i < kStepsInRing; ++i)
      chance.areas[kAnnuli] += area(distances.inner + i * width, width);
    const Index tile = tiles.Of(from);
    chance.tile_shares.resize(tiles.count());
    chance.tile_shares[tile] += 1.0 / kProbes;
  }
  return chance;
}

// A row for each annulus and the ring, and a column for each tile. Each end of a pair counts half.
ArrayXXd PairsByTile(const PatternStudy& study, const Distances& distances,
                     const std::vector<Index>& tile_of, Index tiles, Runner& runner) {
  const Pattern& pattern = study.observed.pattern;
  const NeighborSearch search(pattern.points, distances.outer / 4);
  const double per_step = 1 / distances.step;
  const auto add = [&](std::size_t place, ArrayXXd& pairs) {
    search.ForEachPairFrom(place, distances.outer,
                           [&](std::uint32_t i, std::uint32_t j, const Point&, double squared) {
                             if (!study.lags.is_everything() &&
                                 !study.lags.Holds(pattern.frames[i] - pattern.frames[j]))
                               return;
                             Index annulus = kAnnuli;
                             if (squared < distances.inner * distances.inner) {
                               annulus = static_cast<Index>(std::sqrt(squared) * per_step);
                               if (annulus >= kAnnuli) return;
                             }
                             pairs(annulus, tile_of[i]) += 0.5;
                             pairs(annulus, tile_of[j]) += 0.5;
                           });
  };
  return SumOverItems(pattern.points.size(), kAnnuli + 1, tiles, runner, add);
}

// Of a count whose variance is `dispersion` times its mean, by Wilson and Hilferty's cube root.
Interval CountInterval(double count, double dispersion, double errors) {
  const auto bound = [&](double clumps, double deviation) {
    if (clumps <= 0) return 0.0;
    const double root = 1 - 1 / (9 * clumps) + deviation / (3 * std::sqrt(clumps));
    return dispersion * clumps * std::pow(std::max(root, 0.0), 3);
  };
  return {count, bound(count / dispersion, -errors), bound(count / dispersion + 1, errors)};
}

}  // namespace

Strength MeasureStrength(const PatternStudy& study, double radius, Runner& runner) {
  // With fewer pairs to be expected in the ring, all pairs of the region give chance.
  constexpr double kFewestInRing = 10;
  const ObservedPattern& observed = study.observed;
  const Distances distances(observed.region, radius);
  Tiles tiles(observed.region, distances.outer);
  std::vector<Index> tile_of;
  tile_of.reserve(observed.pattern.points.size());
  for (const Point& point : observed.pattern.points) tile_of.push_back(tiles.Of(point));
  const Chance chance = ChanceIn(observed, distances, tiles, runner);
  const ArrayXXd pairs = PairsByTile(study, distances, tile_of, tiles.count(), runner);
  ArrayXd point_shares = ArrayXd::Zero(tiles.count());
  for (const Index tile : tile_of) point_shares[tile] += 1 / observed.count();
  const Eigen::Map<const ArrayXd> area_shares(chance.tile_shares.data(), tiles.count());

  const double all_pairs = CountPairs(observed.pattern, study.lags);
  const bool is_even = observed.is_density_given && !observed.density;
  const bool has_ring =
      !is_even && all_pairs * chance.areas[kAnnuli] >= kFewestInRing * observed.region.area();
  // By tile. One more pair in the ring keeps the ratio to it from being too high on average.
  const ArrayXd pairs_per_area =
      has_ring ? ArrayXd((pairs.row(kAnnuli).transpose() + point_shares) / chance.areas[kAnnuli])
               : ArrayXd(point_shares * all_pairs / observed.region.area());
  const double effective_tiles = std::max(1 / area_shares.square().sum(), 2.0);
  const double errors = quantile(boost::math::students_t(effective_tiles - 1), 0.975);
  const double lag_share = all_pairs / CountPairs(observed.pattern, {});

  Strength strength{.asked = kStepsToRadius - kFirstShown};
  for (Index annuli = kFirstShown; annuli <= kAnnuli && all_pairs > 0; ++annuli) {
    const double reach = radius * static_cast<double>(annuli) / kStepsToRadius;
    if (reach > distances.limit) break;
    const ArrayXd seen = pairs.topRows(annuli).colwise().sum();
    const ArrayXd expected = pairs_per_area * chance.areas.head(annuli).sum();
    const double excess = (seen - expected).sum();
    // The excess grows with the number of clusters, and chance with its square.
    const double variance =
        (seen - expected - excess * (2 * point_shares - area_shares)).square().sum() *
        effective_tiles / (effective_tiles - 1);
    Interval count = CountInterval(seen.sum(), std::max(variance / (seen.sum() + 1), 1.0), errors);
    const double repeats = study.wide_repeats * observed.count() * lag_share;
    count.low = std::max(count.value - std::hypot(count.value - count.low, kZ95 * repeats), 0.0);
    const auto [value, low, high] = count * (1 / expected.sum());
    strength.radii.push_back(Rounded(reach, 10));
    strength.values.push_back({value - 1, low - 1, high - 1});
    strength.dispersion = std::max(1 + 2 * excess / (lag_share * observed.count()), 1.0);
  }
  return strength;
}

}  // namespace unblink
