#include "colours/cross_summary.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <vector>

#include "summary/border_estimates.h"
#include "summary/translation_sums.h"

namespace unblink::colours {
namespace {

using Eigen::ArrayXd;
using Eigen::ArrayXXd;
using Eigen::Index;

constexpr Index kSteps = 200;
constexpr Index kNear = kSteps / 2 + 1;  // The rings that are tested.
constexpr Index kFar = kSteps + 1 - kNear;
// Judgements. Under the first, counts are too coarse to rank.
constexpr double kFewestExpectedPairs = 8;
constexpr double kFewestFarPairs = 50;

// What the far rings say of the near ones. Slow changes of density that the colours share make the
// pairs fall off with distance, no faster near 0 than farther out. So chance gives something
// between the straight line through the far rings, and its level where those begin.
struct Baseline {
  ArrayXd line;  // The pairs in each near ring.
  ArrayXd level;
  ArrayXd spread;  // Of the pairs up to each near ring, for a Poisson count.

  // `shares` are what each ring holds of evenly spread pairs, in any unit.
  Baseline(const ArrayXd& pairs, const ArrayXd& shares) {
    const ArrayXd rings = ArrayXd::LinSpaced(kSteps + 1, -0.5, kSteps - 0.5);
    const auto far_shares = shares.tail(kFar);
    const double density = pairs.tail(kFar).sum() / far_shares.sum();
    const ArrayXd centred = rings - (rings.tail(kFar) * far_shares).sum() / far_shares.sum();
    const double slope =
        (pairs * centred).tail(kFar).sum() / (centred.square().tail(kFar) * far_shares).sum();
    const ArrayXd densities = (density + slope * centred.head(kNear)).max(0.0);
    line = densities * shares.head(kNear);
    level = densities[kNear - 1] * shares.head(kNear);
    spread = (std::max(density, 1 / far_shares.sum()) * RunningSum(shares.head(kNear))).sqrt();
  }

  ArrayXd Most() const { return RunningSum(line.max(level)); }
  ArrayXd Least() const { return RunningSum(line.min(level)); }
};

ArrayXd WithinEach(const ArrayXd& pairs) { return RunningSum(pairs.head(kNear)); }

// In 3D, the two colours may lie at different depths. Shifts in the plane keep that.
ArrayXd SharesOfRings(const ArrayXXd& shifted, const Radii& radii, int dimensions) {
  if (dimensions == 3) return shifted.rightCols(shifted.cols() - 1).rowwise().mean();
  ArrayXd areas = BallVolumes(radii.values(), dimensions);
  areas.tail(kSteps) -= areas.head(kSteps).eval();
  return areas;
}

// Each side of the test has rows of its own, whose other half is levelled so that it cannot count.
// `weighted` are the data's pairs with edge weights, and `shifted` has those without them first.
// Edge weights can make a slow change of density rise with distance, so the lower side has none.
void TestByEnvelope(const ArrayXd& weighted, const ArrayXXd& shifted, const ArrayXd& shares,
                    const CrossSettings& settings, double k_per_pair, CrossSummary& summary) {
  ArrayXXd scores(2 * kNear, shifted.cols());
  for (Index i = 0; i < shifted.cols(); ++i) {
    const ArrayXd above = i == 0 ? weighted : ArrayXd(shifted.col(i));
    const Baseline of_above(above, shares);
    const Baseline of_below(shifted.col(i), shares);
    scores.col(i) << (WithinEach(above) - of_above.Most()) / of_above.spread,
        (WithinEach(shifted.col(i)) - of_below.Least()) / of_below.spread;
  }
  const Baseline of_weighted(weighted, shares);
  const Baseline of_plain(shifted.col(0), shares);
  for (Index ring = 0; ring < kNear; ++ring) {
    const bool has_enough = std::pow(of_plain.spread[ring], 2) >= kFewestExpectedPairs;
    for (const Index row : {ring, ring + kNear}) {
      if (!has_enough) {
        scores.row(row) = NAN;
        continue;
      }
      const double median = Quantile({scores.row(row).begin(), scores.row(row).end()}, 0.5);
      scores.row(row) = scores.row(row).unaryExpr([&](double score) {
        return row == ring ? std::max(score, median) : std::min(score, median);
      });
    }
  }
  const Envelope envelope = GlobalEnvelope(scores, settings.order, settings.level);
  summary.p_value = envelope.p_value;
  const ArrayXd mean_weights = (WithinEach(weighted) + 1e-9) / (WithinEach(shifted.col(0)) + 1e-9);
  summary.high = k_per_pair * (of_weighted.Most() + envelope.high.head(kNear) * of_weighted.spread);
  summary.low =
      (k_per_pair * mean_weights * (of_plain.Least() + envelope.low.tail(kNear) * of_plain.spread))
          .unaryExpr([](double k) { return k < 0 ? 0 : k; });
  const auto farthest = [&](const ArrayXd& beyond) -> std::optional<double> {
    Index ring = 0;
    if (!(beyond.isNaN().select(0, beyond).maxCoeff(&ring) > 0)) return std::nullopt;
    return summary.k.radii[ring];
  };
  summary.together_at = farthest((scores.col(0) - envelope.high).head(kNear));
  summary.apart_at = farthest((envelope.low - scores.col(0)).tail(kNear));
}

Pattern PartOf(const Pattern& pattern, const std::vector<std::uint8_t>& blocks, std::size_t block) {
  Pattern part;
  for (std::size_t i = 0; i < blocks.size(); ++i) {
    if (blocks[i] != block) continue;
    part.points.push_back(pattern.points[i]);
    if (!pattern.depths.empty()) part.depths.push_back(pattern.depths[i]);
  }
  return part;
}

// By the jackknife over the blocks, which are the columns.
std::optional<Interval> StrengthOf(const ArrayXXd& by_block, const ArrayXd& shares, Index ring) {
  if (ring >= kNear) return std::nullopt;
  const ArrayXd all = by_block.rowwise().sum();
  const auto ratio = [&](const ArrayXd& pairs) {
    const Baseline baseline(pairs, shares);
    // A steep line through a few clumps could leave nothing to divide by.
    return WithinEach(pairs)[ring] /
           std::max(RunningSum(baseline.line)[ring], std::pow(baseline.spread[ring], 2) / 2);
  };
  const double value = ratio(all);
  if (!(value > 0)) return std::nullopt;
  ArrayXd without(kBlocks);
  for (Index block = 0; block < kBlocks; ++block) without[block] = ratio(all - by_block.col(block));
  const double error = std::sqrt((kBlocks - 1) * (without - without.mean()).square().mean());
  const Interval interval = LogInterval(value, error / value);
  return Interval{value - 1, interval.low - 1, interval.high - 1};
}

// Chance is what the same molecules see from a little way off.
CrossCurve NearestOf(const Pattern& from, const Pattern& to, const ObservedRegion& observed,
                     Runner& runner) {
  constexpr int kDirections = 12;
  const Radii radii{observed.longest() / 2, kSteps / 2};
  const NeighborSearch search(to.points, radii.longest / 2);
  const BorderEstimates estimates(to, search, observed, radii, runner);
  CrossCurve curve{radii.values(), estimates.GFrom(from), ArrayXd::Zero(radii.steps + 1)};
  for (int i = 0; i < kDirections; ++i) {
    const double angle = 2 * std::numbers::pi * i / kDirections;
    Pattern moved{.points = from.points, .depths = from.depths};
    for (Point& point : moved.points) {
      point.x += observed.longest() * std::cos(angle);
      point.y += observed.longest() * std::sin(angle);
    }
    curve.expected += estimates.GFrom(moved) / kDirections;
  }
  return curve;
}

}  // namespace

std::optional<CrossSummary> SummarizeCross(const TwoColours& colours,
                                           const ObservedRegion& observed,
                                           const CrossSettings& settings, Runner& runner) {
  const auto& [first, partner] = colours;
  const Radii radii{observed.longest(), kSteps};
  const NeighborSearch search(partner.points, radii.longest / 4);
  std::vector<Point> shifts = {{}};
  shifts.insert(shifts.end(), settings.null_shifts.begin(), settings.null_shifts.end());
  const ArrayXXd shifted = CrossSums(partner, search, first, shifts, observed, radii, runner);
  const ArrayXd shares = SharesOfRings(shifted, radii, observed.dimensions());
  if (shifted.col(0).tail(kFar).sum() < kFewestFarPairs || (shares.tail(kFar) > 0).count() < 2)
    return std::nullopt;
  ArrayXXd by_block(kSteps + 1, kBlocks);
  const std::vector<std::uint8_t> blocks = BlocksOf(first.points);
  runner.ForEach(kBlocks, [&](std::size_t block) {
    by_block.col(static_cast<Index>(block)) =
        CrossSums(partner, search, PartOf(first, blocks, block), {}, observed, radii, runner);
  });
  const ArrayXd weighted = by_block.rowwise().sum();
  const double area = observed.region().area();
  const auto count = static_cast<double>(first.points.size());
  const double k_per_pair = area / count / static_cast<double>(partner.points.size());
  const Baseline baseline(weighted, shares);

  CrossSummary summary;
  const ArrayXd near = radii.values().head(kNear);
  summary.k = {near, k_per_pair * WithinEach(weighted), k_per_pair * RunningSum(baseline.line)};
  TestByEnvelope(weighted, shifted, shares, settings, k_per_pair, summary);
  summary.strength = StrengthOf(by_block, shares, radii.IndexOf(settings.strength_radius));
  const double bandwidth =
      std::clamp(std::sqrt(colours.TypicalPairVariance()), 2 * radii.step(), radii.longest / 8);
  const auto smoothed = [&](const ArrayXd& pairs) {
    const Radii known{radii.step() * static_cast<double>(pairs.size() - 1), pairs.size() - 1};
    return SmoothPairCorrelation(k_per_pair * pairs, known, near, bandwidth, observed.dimensions());
  };
  summary.pair_correlation = {near, smoothed(weighted), smoothed(baseline.line)};
  summary.nearest_partner = NearestOf(first, partner, observed, runner);
  summary.nearest_first = NearestOf(partner, first, observed, runner);
  return summary;
}

}  // namespace unblink::colours
