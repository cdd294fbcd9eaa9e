#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <span>
#include <vector>

#include "base/runner.h"
#include "base/warm_cache.h"
#include "linking/blinks.h"
#include "linking/local_density.h"
#include "linking/stretch.h"
#include "linking/sufficient_statistics.h"
#include "numerics/fast_exp.h"
#include "photophysics/label_model.h"

namespace unblink {

// That of a Gaussian at seven standard deviations. No depth counts as less likely than that.
inline constexpr double kLargestDepthExponent = 24.5;

// How deep molecules lie, and how well a burst tells it.
struct DepthModel {
  // Before any of its blinks is seen, a molecule's depth is Gaussian about the mean of all, with
  // this variance. It is 0 if z is not used.
  double variance = 0;
  double shared_variance = 0;  // Of an error that a whole burst shares.
  // At each blink, the true density of depths in its place over that Gaussian's.
  std::vector<float> shape;
  double beside_molecule = 1;  // A further factor, as in LocalDensity.
};

// The model under which blinks are linked. Its intensities are per nm^2 and frame.
struct LinkModel {
  LabelModel label;
  double background = 0;  // Of lone localizations.
  double sticking = 0;    // Of background that lasts for one burst.
  // Of new molecules, where and when each blink begins.
  std::vector<LocalDensity> birth;
  // Of both kinds of background there and then, relative to their means. Empty if they are even.
  std::vector<float> background_shape;
  DepthModel depth;
};

// 0 for a blink of one frame, 1 for a longer blink. The kinds differ in their gaps and errors.
inline int KindOf(const Blink& blink) { return blink.size() > 1 ? 1 : 0; }

// The odds that a chain is each kind of background, against its being a molecule.
struct BackgroundOdds {
  double lone = 0;
  double sticking = 0;

  double Chance() const { return 1 - 1 / (1 + lone + sticking); }
};

// The factors of a molecule's likelihood: its Ends, a Link between each two blinks, and a
// MarginalLikelihoodRatio for each position added. Factors that every partition shares are left
// out, among them the chance that a blink ends when it does.
class LinkWeights {
 public:
  LinkWeights(const Recording& recording, std::span<const Blink> blinks, const LinkModel& model,
              Runner& runner);

  // The probability of the gap, given that the molecule goes on. 1 if either is kNoBlink.
  double Link(BlinkIndex earlier, BlinkIndex later) const {
    if (earlier == kNoBlink || later == kNoBlink) return 1;
    const Frame gap = blinks_[later].first - blinks_[earlier].last;
    if (gap == 1) return odds_of_staying_lit_[KindOf(blinks_[earlier])];
    const double plain = Entry(plain_returns_, gap - 2);
    if (doses_.empty()) return plain;
    return plain +
           doses_[later].power * Entry(laser_returns_, doses_[later].until - doses_[earlier].after);
  }

  // The intensity of a molecule's birth, times the chance that it has so many runs and that no
  // other comes before the recording ends; plus the intensity of background that looks the same.
  // 1 for an empty chain.
  double Ends(const Stretch& chain) const {
    if (chain.first == kNoBlink) return 1;
    const BackgroundOdds background = Background(chain);
    return ends_[chain.first].birth * Ending(chain) + background.lone + background.sticking;
  }

  // The factor in time by which a chain's likelihood changes if `tail` is added to it.
  double Continuation(const Stretch& chain, const Stretch& tail) const {
    return Link(chain.last, tail.first) * Ends(Joined(blinks_, chain, tail)) / Ends(chain);
  }

  BackgroundOdds OddsOfBackground(const Stretch& chain) const {
    const BackgroundOdds background = Background(chain);
    const double molecule = ends_[chain.first].plain_birth * Ending(chain);
    return {background.lone / molecule, background.sticking / molecule};
  }

  // For each gap from 0, about the largest probability of it or any longer gap. The last entry
  // serves all longer gaps.
  std::vector<float> BestFromGap() const;

  // The marginal likelihood of two groups of positions with one true position, over that with a
  // true position each, under a flat prior for x and y. 1 if either group is empty.
  double MarginalLikelihoodRatio(const SufficientStatistics& a,
                                 const SufficientStatistics& b) const {
    if (a.weight == 0 || b.weight == 0) return 1;
    // As SquaredMahalanobisDistance, sharing its division with the Gaussian's normalisation.
    const double product = a.weight * b.weight;
    const double factor = half_precision_ / (product * (a.weight + b.weight));
    const double dx = a.x * b.weight - b.x * a.weight;
    const double dy = a.y * b.weight - b.y * a.weight;
    double exponent = (dx * dx + dy * dy) * factor;
    double height = product * product * std::numbers::inv_pi * factor;
    if (depth_weight_ > 0) AddAxialRatio(a.axial, b.axial, exponent, height);
    return ExpOfMinus(std::min(exponent, kLargestExponent)) * height;
  }

  void Warm(const GridSquare& square) const { WarmCache(ends_, square.begin, square.end); }

  const ErrorShares& ErrorSharesOf(BlinkIndex blink) const {
    return error_shares_[KindOf(blinks_[blink])];
  }

 private:
  // A guard against underflow, so that ratios of weights are always defined.
  static constexpr double kLargestExponent = 100;

  struct BlinkEnds {
    double birth;
    float plain_birth;
    float still_dark;  // The chance that a dark time after it outlasts the recording.
    float background;
    float sticking;
  };
  struct Dose {
    double until;  // Of the laser, up to the blink's first frame,
    double after;  // and up to the first in which a return after it could be seen.
    double power;
  };
  // The chances that a molecule has a run of some number and then bleaches, or then goes dark.
  struct AfterRun {
    double bleaches;
    double goes_dark;
  };

  // The last entry serves all that lie beyond.
  template <class Table, class Index>
  static Table::value_type Entry(const Table& table, Index index) {
    return table[std::min(static_cast<std::size_t>(std::max<Index>(index, 0)), table.size() - 1)];
  }

  // Multiplies height exp(-exponent) by the ratio along z. With a proper prior it is 1 for a blink
  // with no z, and for a sheet so thin that z tells nothing.
  void AddAxialRatio(const AxialStatistics& a, const AxialStatistics& b, double& exponent,
                     double& height) const {
    const double of_a = a.weight + depth_weight_;
    const double of_b = b.weight + depth_weight_;
    const double of_both = of_a + b.weight;
    const double inverse = 1 / (of_a * of_b * of_both);
    const double both = a.z + b.z;
    exponent = std::max(
        exponent +
            inverse *
                (of_both * (a.z * a.z * of_b + b.z * b.z * of_a) - both * both * of_a * of_b) / 2,
        -kLargestDepthExponent);
    height *= of_a * of_b * std::sqrt(inverse / depth_weight_);
  }

  double Ending(const Stretch& chain) const {
    const AfterRun after = Entry(after_run_, chain.links.dark);
    return after.bleaches + after.goes_dark * ends_[chain.last].still_dark;
  }
  // Their intensities, and not yet odds.
  BackgroundOdds Background(const Stretch& chain) const {
    return {chain.first == chain.last ? ends_[chain.first].background : 0,
            chain.links.between_bursts == 0 ? ends_[chain.first].sticking : 0};
  }

  std::span<const Blink> blinks_;
  double half_precision_;
  double depth_weight_;  // One over the variance of the depths, or 0.
  std::array<ErrorShares, 2> error_shares_;
  std::array<double, 2> odds_of_staying_lit_;
  std::vector<float> plain_returns_;  // By the frames waited.
  std::vector<float> laser_returns_;  // By the dose. It and the next are empty at a constant power.
  std::vector<Dose> doses_;
  std::vector<AfterRun> after_run_;
  std::vector<BlinkEnds> ends_;
};

}  // namespace unblink
