#include "drift/path_evidence.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace unblink {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::Vector2d;
using ByKind = BurstPairs::ByKind;

// The numbers in this file are judgements.

// Less likely pairs add time and next to nothing else.
constexpr double kLeastPairChance = 1e-4;
// In standard errors. Fitting a path to noise alone makes a kind of pair look this informative.
constexpr double kLeastEvidenceOfKind = 3;

struct PairTerm {
  double information = 0;
  Vector2d score = Vector2d::Zero();
};

template <class TermOf>
PathEvidence Sum(const BurstPairs& pairs, const Knots& knots, Index axes, const TermOf& term_of,
                 Runner& runner) {
  std::vector<Knots::Place> times(pairs.bursts().size());
  runner.ForEachItem(times.size(),
                     [&](std::size_t i) { times[i] = knots.PlaceOf(pairs.bursts()[i].time); });
  const MatrixXd none = MatrixXd::Zero(knots.size(), knots.size());
  PathEvidence evidence{none, {pairs.blocks().size(), MatrixXd::Zero(knots.size(), axes)}};
  std::vector<MatrixXd> informations(pairs.blocks().size(), none);
  runner.ForEach(informations.size(), [&](std::size_t block) {
    for (const BurstPair& pair : pairs.blocks()[block].pairs) {
      if (pair.chance < kLeastPairChance) continue;
      const PairTerm term = term_of(pair);
      if (!(term.information > 0)) continue;
      const auto [late, late_share] = times[pair.later];
      const auto [early, early_share] = times[pair.earlier];
      // The drift between the two bursts is this sum over four knots.
      const std::array at = {late, late + 1, early, early + 1};
      const std::array factors = {1 - late_share, late_share, early_share - 1, -early_share};
      for (std::size_t i = 0; i < at.size(); ++i) {
        for (Index axis = 0; axis < axes; ++axis)
          evidence.scores[block](at[i], axis) += factors[i] * term.score[axis];
        for (std::size_t j = 0; j < at.size(); ++j)
          informations[block](at[j], at[i]) += factors[i] * factors[j] * term.information;
      }
    }
  });
  for (const MatrixXd& information : informations) evidence.information += information;
  return evidence;
}

Vector2d Difference(std::span<const Point> places, const BurstPair& pair) {
  return {places[pair.later].x - places[pair.earlier].x,
          places[pair.later].y - places[pair.earlier].y};
}

// Sums over the pairs of each kind.
struct KindSums {
  ByKind complete = ByKind::Zero();  // The information, were it known which pairs are true.
  ByKind observed = ByKind::Zero();  // What is left of it (Louis, 1982).
  ByKind squares = ByKind::Zero();   // Of each later burst's part of that.
};

KindSums SumKinds(std::span<const BurstPair> pairs, std::span<const Point> places) {
  KindSums sums;
  while (!pairs.empty()) {
    const auto end = std::ranges::find_if(
        pairs, [&](const BurstPair& pair) { return pair.later != pairs.front().later; });
    const std::span<const BurstPair> own(pairs.begin(), end);
    pairs = {end, pairs.end()};
    Vector2d score = Vector2d::Zero();
    for (const BurstPair& pair : own)
      score += pair.chance / pair.variance * Difference(places, pair);
    ByKind observed = ByKind::Zero();
    for (const BurstPair& pair : own) {
      const Vector2d difference = Difference(places, pair);
      const double weight = pair.chance / pair.variance;
      sums.complete[pair.kind] += weight;
      observed[pair.kind] += weight * (1 + difference.dot(score - difference / pair.variance) / 2);
    }
    sums.observed += observed;
    sums.squares += observed.square();
  }
  return sums;
}

}  // namespace

MatrixXd PathEvidence::Score() const {
  MatrixXd total = 0 * scores.front();
  for (const MatrixXd& score : scores) total += score;
  return total;
}

double PathEvidence::Dispersion(const MatrixXd& covariance) const {
  const MatrixXd mean = Score() / static_cast<double>(scores.size());
  double variance = 0;
  for (const MatrixXd& score : scores)
    variance += (covariance * (score - mean)).cwiseProduct(score - mean).sum();
  const double expected =
      static_cast<double>(mean.cols()) * covariance.cwiseProduct(information).sum();
  return variance > expected && expected > 0 ? variance / expected : 1;
}

PathEvidence LateralEvidence(const BurstPairs& pairs, std::span<const Point> places,
                             const Knots& knots, Runner& runner) {
  std::vector<KindSums> by_block(pairs.blocks().size());
  runner.ForEach(by_block.size(), [&](std::size_t block) {
    by_block[block] = SumKinds(pairs.blocks()[block].pairs, places);
  });
  KindSums sums;
  for (const KindSums& own : by_block)
    sums = {sums.complete + own.complete, sums.observed + own.observed, sums.squares + own.squares};
  // A wide kernel over evenly spread bursts explains many of them, and yet tells nothing.
  const ByKind trust = (sums.observed > 0)
                           .select(1 - kLeastEvidenceOfKind * kLeastEvidenceOfKind * sums.squares /
                                           sums.observed.square(),
                                   0)
                           .max(0.0);
  const ByKind kept = (trust > 0).select(sums.observed / sums.complete, 0).min(1.0);
  const auto term_of = [&](const BurstPair& pair) -> PairTerm {
    const double weight = trust[pair.kind] * pair.chance / pair.variance;
    return {weight * kept[pair.kind], weight * Difference(places, pair)};
  };
  return Sum(pairs, knots, 2, term_of, runner);
}

PathEvidence AxialEvidence(const BurstPairs& pairs, const MatrixXd& path, const Knots& knots,
                           Runner& runner) {
  // Differences in z are taken to follow Student's t, since a spot may hide another below it.
  constexpr double kDegrees = 4;
  // The variance along z over that along x, as for astigmatism, and the pairs that this is worth.
  constexpr double kUsualRatio = 6;
  constexpr double kWeightOfUsual = 2;
  constexpr int kStepsOfRatios = 6;

  std::vector<double> depths;
  depths.reserve(pairs.bursts().size());
  for (const Burst& burst : pairs.bursts())
    depths.push_back(burst.z - knots.At(path, burst.time, 0));
  ByKind ratios = ByKind::Constant(kUsualRatio);
  // NaN for a pair with no z.
  const auto weight_of = [&](const BurstPair& pair, double difference) {
    const double variance = ratios[pair.kind] * pair.variance;
    return pair.chance * (kDegrees + 1) / (kDegrees * variance + difference * difference);
  };
  for (int step = 0; step < kStepsOfRatios; ++step) {
    runner.CheckCancel();
    ByKind counts = ByKind::Constant(kWeightOfUsual);
    ByKind squares = counts * kUsualRatio;
    for (const BurstPairs::Block& block : pairs.blocks()) {
      for (const BurstPair& pair : block.pairs) {
        if (pair.chance < kLeastPairChance) continue;
        const double difference = depths[pair.later] - depths[pair.earlier];
        if (!std::isfinite(difference)) continue;
        counts[pair.kind] += pair.chance;
        squares[pair.kind] +=
            weight_of(pair, difference) * ratios[pair.kind] * difference * difference;
      }
    }
    ratios = squares / counts;
  }
  const auto term_of = [&](const BurstPair& pair) -> PairTerm {
    const double difference = depths[pair.later] - depths[pair.earlier];
    const double weight = weight_of(pair, difference);
    // The Fisher information of Student's t is this share of its mean weight.
    return {weight * (kDegrees + 1) / (kDegrees + 3), {weight * difference, 0}};
  };
  return Sum(pairs, knots, 1, term_of, runner);
}

}  // namespace unblink
