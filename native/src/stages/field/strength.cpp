// The numbers in this file are judgements.
#include "stages/field/strength.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include <boost/math/distributions/students_t.hpp>

#include "base/text.h"
#include "fitting/resampling.h"
#include "numerics/parallel_sum.h"

namespace unblink {
namespace {

using Eigen::ArrayXd;
using Eigen::ArrayXXd;
using Eigen::Index;

// Annuli of equal width reach to three times the radius asked for. The ring follows as one more
// row, and then the pairs as SpotWeight counts them.
constexpr Index kStepsToRadius = 10;
constexpr Index kAnnuli = 30;
constexpr Index kRing = kAnnuli;
constexpr Index kSpot = kRing + 1;
// At shorter distances, the localization error would decide the curve.
constexpr Index kFirstShown = 5;

// Linking leaves some real molecules in two pieces, most of them within this many nm.
constexpr double kSpotRadius = 40;
constexpr double kSpotReach = 5 * kSpotRadius;

// Summed over pairs, it gives those within a spot, less what a cluster of usual size would put
// there. That is fitted to the pairs outside by least squares.
double SpotWeight(double squared) {
  constexpr double kVariance = 48.0 * 48;  // Of the pairs in such a cluster, along one axis.
  static const double at_edge = std::exp(-kSpotRadius * kSpotRadius / (2 * kVariance));
  if (squared < kSpotRadius * kSpotRadius) return 1;
  if (squared > kSpotReach * kSpotReach) return 0;
  return -2 * (1 - at_edge) / (at_edge * at_edge) * std::exp(-squared / (2 * kVariance));
}

// In pairs for each molecule, from real traces of PS-CFP2 and Alexa 647 in sparse fields.
struct Pieces {
  double most = 0;   // More pairs within a spot than this are those of tight clusters.
  double doubt = 0;  // The standard deviation of what is left once those are taken off.
};

// The same for every label, since a sparse table cannot show whether its own leaves pieces.
Pieces PiecesIn(const PatternStudy& study) {
  return study.wide_repeats > 0 ? Pieces{0.12, 0.06} : Pieces{};
}

// A molecule that is seen once is often background, or a piece of another. If most are, they stay.
Pattern SureMolecules(const PatternStudy& study) {
  const Pattern& all = study.observed.pattern;
  Pattern sure;
  for (std::size_t i = 0; i < all.points.size() && !all.frames.empty(); ++i) {
    if (study.sightings[i].localizations < 2) continue;
    sure.points.push_back(all.points[i]);
    sure.frames.push_back(all.frames[i]);
  }
  return 2 * sure.points.size() >= all.points.size() ? sure : all;
}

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
class StrengthTiles {
 public:
  StrengthTiles(const Region& region, double reach) : corner_{region.box().x0, region.box().y0} {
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
  ArrayXd areas = ArrayXd::Zero(kSpot + 1);  // Of each row, less what is outside the region.
  std::vector<double> tile_shares;
};

// Each probe looks along one direction, so that its errors at all distances are alike.
Chance ChanceIn(const ObservedPattern& observed, const Distances& distances, StrengthTiles& tiles,
                Runner& runner) {
  constexpr int kProbes = 12'000;
  constexpr int kStepsInRing = 4;
  constexpr double kSpotStep = kSpotRadius / 4;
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
      chance.areas[kRing] += area(distances.inner + i * width, width);
    for (int i = 0; i * kSpotStep < kSpotReach; ++i)
      chance.areas[kSpot] +=
          SpotWeight(std::pow((i + 0.5) * kSpotStep, 2)) * area(i * kSpotStep, kSpotStep);
    const Index tile = tiles.Of(from);
    chance.tile_shares.resize(tiles.count());
    chance.tile_shares[tile] += 1.0 / kProbes;
  }
  return chance;
}

// A column for each tile. Each end of a pair counts half.
ArrayXXd PairsByTile(const Pattern& pattern, LagRange lags, const Distances& distances,
                     const std::vector<Index>& tile_of, Index tiles, Runner& runner) {
  const NeighborSearch search(pattern.points, distances.outer / 4);
  const auto add = [&](std::size_t place, ArrayXXd& pairs) {
    const auto visit = [&](std::uint32_t i, std::uint32_t j, const Point&, double squared) {
      if (!lags.is_everything() && !lags.Holds(pattern.frames[i] - pattern.frames[j])) return;
      const auto count = [&](Index row, double weight) {
        pairs(row, tile_of[i]) += weight / 2;
        pairs(row, tile_of[j]) += weight / 2;
      };
      if (squared >= distances.inner * distances.inner) {
        count(kRing, 1);
        return;
      }
      count(kSpot, SpotWeight(squared));
      const auto annulus = static_cast<Index>(std::sqrt(squared) / distances.step);
      if (annulus < kAnnuli) count(annulus, 1);
    };
    search.ForEachPairFrom(place, distances.outer, visit);
  };
  return SumOverItems(pattern.points.size(), kSpot + 1, tiles, runner, add);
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

// The pairs of a region, and all that is needed to weigh them against chance. Arrays are by tile.
class TiledPairs {
 public:
  TiledPairs(const PatternStudy& study, const Distances& distances, Runner& runner);

  bool empty() const { return points_in_pairs_ == 0; }
  // Within the first annuli, which reach so far. Sets what `strength` says of the whole region.
  Interval Within(Index annuli, double reach, Strength& strength) const;

 private:
  ArrayXd ChanceByRing(double of_all, double points) const;

  Pieces pieces_;
  double count_error_;  // Relative, of the number of molecules.
  ArrayXd areas_;
  ArrayXXd pairs_;
  ArrayXd point_shares_;
  ArrayXd area_shares_;
  ArrayXd chance_per_area_;
  ArrayXd repeats_;
  double points_in_pairs_ = 0;  // The points, times the share of their pairs that is used.
  double sure_share_ = 1;       // Of the study's points.
};

TiledPairs::TiledPairs(const PatternStudy& study, const Distances& distances, Runner& runner)
    : pieces_(PiecesIn(study)), count_error_(LogError(study.listed_share)) {
  const ObservedPattern& observed = study.observed;
  const Pattern pattern = SureMolecules(study);
  const auto points = static_cast<double>(pattern.points.size());
  StrengthTiles tiles(observed.region, distances.outer);
  std::vector<Index> tile_of;
  tile_of.reserve(pattern.points.size());
  for (const Point& point : pattern.points) tile_of.push_back(tiles.Of(point));
  const Chance chance = ChanceIn(observed, distances, tiles, runner);
  areas_ = chance.areas;
  area_shares_ = Eigen::Map<const ArrayXd>(chance.tile_shares.data(), tiles.count());
  pairs_ = PairsByTile(pattern, study.lags, distances, tile_of, tiles.count(), runner);
  point_shares_.setZero(tiles.count());
  for (const Index tile : tile_of) point_shares_[tile] += 1 / points;

  const double all_pairs = CountPairs(pattern, study.lags);
  points_in_pairs_ = points * all_pairs / CountPairs(pattern, {});
  sure_share_ = points / observed.count();
  const bool is_even = observed.is_density_given && !observed.density;
  const double of_all = all_pairs / observed.region.area();
  chance_per_area_ = is_even ? ArrayXd(point_shares_ * of_all) : ChanceByRing(of_all, points);
  repeats_ = pairs_.row(kSpot).transpose() - chance_per_area_ * areas_[kSpot];
  const double most = pieces_.most * points_in_pairs_;
  if (const double found = std::abs(repeats_.sum()); found >= most)
    repeats_ *= most > 0 ? most / found : 0;
}

// The ring's pairs come in clumps, a cluster with a cluster. If it can hold only a few clumps, it
// may as well hold none. So it is drawn towards what all pairs of the region give.
ArrayXd TiledPairs::ChanceByRing(double of_all, double points) const {
  constexpr double kClumpsOfPrior = 10;
  if (!(areas_[kRing] * of_all > 0)) return point_shares_ * of_all;
  const double level = std::max(pairs_.row(kRing).sum() / areas_[kRing], of_all);
  const double excess = pairs_.topRows(kAnnuli).sum() - level * areas_.head(kAnnuli).sum();
  const double prior = kClumpsOfPrior * std::pow(1 + 2 * std::max(excess, 0.0) / points, 2);
  return (pairs_.row(kRing).transpose() + prior * point_shares_) / (areas_[kRing] + prior / of_all);
}

Interval TiledPairs::Within(Index annuli, double reach, Strength& strength) const {
  const ArrayXd seen = pairs_.topRows(annuli).colwise().sum().transpose() -
                       repeats_ * std::min(reach / kSpotRadius, 1.0);
  const ArrayXd expected = chance_per_area_ * areas_.head(annuli).sum();
  const double excess = (seen - expected).sum();
  const double tiles = std::max(1 / area_shares_.square().sum(), 2.0);
  // The excess grows with the number of clusters, and chance with its square.
  const ArrayXd influences = seen - expected - excess * (2 * point_shares_ - area_shares_);
  const double variance = influences.square().sum() * tiles / (tiles - 1);
  const double pairs = std::max(seen.sum(), 0.0);
  Interval count = CountInterval(pairs, std::max(variance / (pairs + 1), 1.0),
                                 quantile(boost::math::students_t(tiles - 1), 0.975));
  // Molecules in a cluster are miscounted about as much as all are.
  const double doubt = std::hypot(pieces_.doubt * points_in_pairs_, count_error_ * excess);
  count.low = std::max(pairs - std::hypot(pairs - count.low, kZ95 * doubt), 0.0);
  count.high = pairs + std::hypot(count.high - pairs, kZ95 * doubt);
  if (annuli == kStepsToRadius) strength.repeat_error = doubt / expected.sum();
  strength.dispersion = std::max(1 + 2 * excess / (points_in_pairs_ * sure_share_), 1.0);
  const auto [value, low, high] = count * (1 / expected.sum());
  return {value - 1, low - 1, high - 1};
}

}  // namespace

Strength MeasureStrength(const PatternStudy& study, double radius, Runner& runner) {
  const Distances distances(study.observed.region, radius);
  const TiledPairs pairs(study, distances, runner);
  Strength strength{.asked = kStepsToRadius - kFirstShown};
  for (Index annuli = kFirstShown; annuli <= kAnnuli && !pairs.empty(); ++annuli) {
    const double reach = Rounded(radius * static_cast<double>(annuli) / kStepsToRadius, 10);
    if (reach > distances.limit) break;
    strength.radii.push_back(reach);
    strength.values.push_back(pairs.Within(annuli, reach, strength));
  }
  return strength;
}

}  // namespace unblink
