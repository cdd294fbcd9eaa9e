#include "colours/channel_map.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "colours/two_colours.h"
#include "numerics/linear_algebra.h"

namespace unblink::colours {
namespace {

using Coefficients = ChannelMap::Coefficients;

Eigen::Vector2d ResidualOf(const Match& match, const ChannelMap& map) {
  const Point expected = map.ShiftAt(match.place);
  return {match.shift.x - expected.x, match.shift.y - expected.y};
}

// The slope and the curvature of the matches' density, as the map's coefficients change.
struct Pull {
  std::array<Coefficients, kBlocks> by_block;
  Coefficients total = Coefficients::Zero();
  Eigen::Matrix3d stiffness = Eigen::Matrix3d::Zero();

  Pull(std::span<const Match> matches, const ChannelMap& map, double width) {
    by_block.fill(Coefficients::Zero());
    for (const Match& match : matches) {
      const Eigen::Vector2d residual = ResidualOf(match, map);
      const Closeness closeness(match, map, width);
      const Eigen::Vector3d terms = map.TermsAt(match.place);
      by_block[match.block] += closeness.weight * residual * terms.transpose();
      stiffness += closeness.curvature() * terms * terms.transpose();
    }
    for (const Coefficients& block : by_block) total += block;
  }

  // Of the stiffness, for the shift alone or for all terms. Empty if this is no peak.
  std::optional<Eigen::Matrix3d> Inverse(bool is_affine) const {
    if (!is_affine) {
      if (!(stiffness(0, 0) > 0)) return std::nullopt;
      return Eigen::Vector3d(1 / stiffness(0, 0), 0, 0).asDiagonal().toDenseMatrix();
    }
    if (!CholeskyRoot(stiffness).is_positive_definite) return std::nullopt;
    return InverseOfSymmetric(stiffness);
  }

  // The sandwich estimate for the three terms, averaged over x and y.
  Eigen::Matrix3d Covariance(const Eigen::Matrix3d& inverse) const {
    Eigen::Matrix3d scatter = Eigen::Matrix3d::Zero();
    for (const Coefficients& block : by_block) scatter += block.transpose() * block / 2;
    return inverse * scatter * inverse;
  }
};

struct Peak {
  ChannelMap map;
  Eigen::Matrix3d covariance;
};

std::optional<Peak> Climb(std::span<const Match> matches, ChannelMap map, double width,
                          bool is_affine) {
  constexpr int kMostSteps = 30;
  constexpr double kSettled = 1e-3;  // Of the width.
  for (int i = 0;; ++i) {
    const Pull pull(matches, map, width);
    const std::optional<Eigen::Matrix3d> inverse = pull.Inverse(is_affine);
    if (!inverse) return std::nullopt;
    const Coefficients step = pull.total * *inverse;
    if (i == kMostSteps || step.norm() < kSettled * width)
      return Peak{map, pull.Covariance(*inverse)};
    map.coefficients += step / std::max(1.0, 2 * step.norm() / width);
  }
}

// Of the change in the slopes, as a chi-square with 4 degrees of freedom.
double EvidenceOfSlopes(const Peak& peak, const ChannelMap& start) {
  const Eigen::Matrix2d change = (peak.map.coefficients - start.coefficients).rightCols<2>();
  return Sandwich(change, InverseOfSymmetric(peak.covariance.bottomRightCorner<2, 2>())).trace();
}

// Judgements, in nm. Channels are seldom farther apart than the first, and one bead in each that
// lie farther apart than the second may be two beads.
constexpr double kFarthestBeads = 3000;
constexpr double kFarthestLoneBead = 500;
// Two beads' shifts agree within this many nm, and this share of their distance.
constexpr double kBeadTolerance = 80;
constexpr double kLargestMagnification = 0.01;

// The largest set of matches that agree with one of them, with no bead used twice.
std::vector<Match> AgreeingBeads(std::span<const Point> first, std::span<const Point> partner) {
  std::vector<Match> all;
  for (std::uint32_t i = 0; i < first.size(); ++i) {
    for (std::uint32_t j = 0; j < partner.size(); ++j) {
      if (SquaredDistance(first[i], partner[j]) > kFarthestBeads * kFarthestBeads) continue;
      all.push_back({partner[j], {partner[j].x - first[i].x, partner[j].y - first[i].y}, i, j});
    }
  }
  std::ranges::stable_sort(all, {}, [](const Match& m) { return SquaredDistance(m.shift, {}); });
  std::vector<Match> best;
  for (const Match& leader : all) {
    std::vector<Match> agreeing = {leader};
    for (const Match& match : all) {
      const double allowed =
          kBeadTolerance +
          kLargestMagnification * std::sqrt(SquaredDistance(match.place, leader.place));
      if (SquaredDistance(match.shift, leader.shift) <= allowed * allowed &&
          std::ranges::none_of(agreeing, [&](const Match& taken) {
            return taken.first == match.first || taken.partner == match.partner;
          }))
        agreeing.push_back(match);
    }
    if (agreeing.size() > best.size()) best = std::move(agreeing);
  }
  return best;
}

BeadFit FitBeads(const std::vector<Match>& beads, ChannelMap map) {
  // Judgements. Beads that are few or near one line would tilt the map wildly beyond them. The
  // second is their spread across that line, over half the field's side.
  constexpr std::size_t kFewestForSlopes = 4;
  constexpr double kLeastSpread = 0.15;
  constexpr double kUsualError = 10;  // In nm, a judgement for a lone bead.
  const auto count = static_cast<double>(beads.size());
  Eigen::Matrix3d products = Eigen::Matrix3d::Zero();
  Coefficients sums = Coefficients::Zero();
  for (const Match& bead : beads) {
    const Eigen::Vector3d terms = map.TermsAt(bead.place);
    products += terms * terms.transpose();
    sums += Eigen::Vector2d(bead.shift.x, bead.shift.y) * terms.transpose();
  }
  const Eigen::Vector2d mean = products.col(0).tail<2>() / count;
  const Eigen::Matrix2d spread =
      products.bottomRightCorner<2, 2>() / count - mean * mean.transpose();
  const double narrowest =
      spread.trace() / 2 - std::hypot((spread(0, 0) - spread(1, 1)) / 2, spread(0, 1));
  const bool is_affine =
      beads.size() >= kFewestForSlopes && narrowest >= kLeastSpread * kLeastSpread;
  Eigen::Matrix3d inverse = Eigen::Vector3d(1 / count, 0, 0).asDiagonal();
  if (is_affine) inverse = InverseOfSymmetric(products);
  map.coefficients = sums * inverse;
  BeadFit fit{{map, kUsualError}, static_cast<int>(beads.size())};
  const double freedom = count - (is_affine ? 3 : 1);
  if (freedom < 1) return fit;
  double squares = 0;
  for (const Match& bead : beads) squares += ResidualOf(bead, map).squaredNorm();
  fit.residual = std::sqrt(squares / freedom);
  // The usual error counts as one more bead, since a few can agree by chance.
  fit.error = std::sqrt((squares / 2 + kUsualError * kUsualError) / (freedom + 1) * inverse(0, 0));
  return fit;
}

}  // namespace

Closeness::Closeness(const Match& match, const ChannelMap& map, double width) {
  const double factor = match.variance_factor;
  half_square = ResidualOf(match, map).squaredNorm() / (2 * width * width * factor);
  weight = std::exp(-half_square) / (factor * factor);
}

ChannelMap ChannelMap::Over(const Rectangle& field) {
  return {{(field.x0 + field.x1) / 2, (field.y0 + field.y1) / 2},
          std::max(field.x1 - field.x0, field.y1 - field.y0) / 2};
}

Point ChannelMap::ShiftAt(const Point& place) const {
  const Eigen::Vector2d shift = coefficients * TermsAt(place);
  return {shift.x(), shift.y()};
}

Point ChannelMap::Registered(const Point& place) const {
  const Point shift = ShiftAt(place);
  return {place.x - shift.x, place.y - shift.y};
}

double ChannelMap::Distortion(const Rectangle& field) const {
  const Point middle = ShiftAt(centre);
  return std::sqrt(std::max(SquaredDistance(ShiftAt({field.x0, field.y0}), middle),
                            SquaredDistance(ShiftAt({field.x0, field.y1}), middle)));
}

MapFit DensestMap(std::span<const Match> matches, const ChannelMap& start, double width) {
  // Chance passes it once in 10,000 times, and a few times as often with errors from 49 blocks.
  constexpr double kClearEvidence = 23.5;
  const std::optional<Peak> shifted = Climb(matches, start, width, /*is_affine=*/false);
  if (!shifted) return {start, width};
  const std::optional<Peak> tilted = Climb(matches, shifted->map, width, /*is_affine=*/true);
  const Peak& peak =
      tilted && EvidenceOfSlopes(*tilted, start) > kClearEvidence ? *tilted : *shifted;
  return {peak.map, std::sqrt(peak.covariance(0, 0))};
}

std::optional<BeadFit> MapOfBeads(std::span<const Point> first, std::span<const Point> partner,
                                  const Rectangle& field) {
  std::vector<Match> beads = AgreeingBeads(first, partner);
  if (beads.empty() || (beads.size() == 1 && SquaredDistance(beads.front().shift, {}) >
                                                 kFarthestLoneBead * kFarthestLoneBead))
    return std::nullopt;
  // A clump of beads, or one that moved, fits far worse than the others do without it.
  constexpr double kOutlying = 4;
  constexpr std::size_t kFewestToJudge = 6;
  BeadFit fit = FitBeads(beads, ChannelMap::Over(field));
  while (beads.size() >= kFewestToJudge) {
    const auto worst = std::ranges::max_element(
        beads, {}, [&](const Match& bead) { return ResidualOf(bead, fit.map).squaredNorm(); });
    const Match suspect = *worst;
    beads.erase(worst);
    const BeadFit rest = FitBeads(beads, ChannelMap::Over(field));
    if (ResidualOf(suspect, rest.map).norm() <= kOutlying * rest.residual.value_or(0)) break;
    fit = rest;
  }
  return fit;
}

}  // namespace unblink::colours
