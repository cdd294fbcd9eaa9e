#pragma once

#include <array>
#include <cmath>
#include <numbers>
#include <span>
#include <vector>

#include "base/runner.h"
#include "linking/blinks.h"
#include "linking/local_density.h"
#include "linking/sufficient_statistics.h"
#include "numerics/fast_exp.h"
#include "photophysics/fluorophore.h"

namespace unblink {

// The model under which blinks are linked.
struct LinkModel {
  Fluorophore fluorophore;
  double precision_scale = 1;
  // The share of stray positions among blinks of one frame, and among longer ones.
  std::array<double, 2> stray_share = {0, 0};
  double background = 0;  // Localizations per nm^2 and frame.
  // New molecules per nm^2 and frame, where and when each blink begins.
  std::vector<LocalDensity> birth;
};

// 0 for a blink of one frame, 1 for a longer blink. The kinds differ in their gaps and strays.
inline int KindOf(const Blink& blink) { return blink.size() > 1 ? 1 : 0; }

// The factors of a molecule's likelihood: a Link into each blink and out of the last, a
// MarginalLikelihoodRatio for each position added, and AloneFactor if there is just one blink.
// Factors that every partition shares are left out.
class LinkWeights {
 public:
  LinkWeights(const Recording& recording, std::span<const Blink> blinks, const LinkModel& model,
              Runner& runner);

  // The probability that `later` is the next blink after `earlier`. With no `earlier` it is the
  // birth intensity. With no `later` it is the survival (censoring) probability: that the wait for
  // another sighting outlasts the recording.
  double Link(BlinkIndex earlier, BlinkIndex later) const {
    if (earlier == kNoBlink) return later == kNoBlink ? 1 : ends_[later].birth;
    if (later == kNoBlink) return ends_[earlier].survival;
    return Gap(KindOf(blinks_[earlier]), blinks_[later].first - blinks_[earlier].last);
  }

  double Gap(int kind, Frame gap) const {
    const std::vector<float>& table = gaps_[kind];
    return table[std::min(static_cast<std::size_t>(gap), table.size() - 1)];
  }

  // For each gap, the largest weight of it or any longer gap. The last entry serves all longer
  // gaps.
  std::vector<float> BestFromGap(int kind) const;

  // The marginal likelihood of two groups of positions with one true position, over that with a
  // true position each, under a flat prior. 1 if either group is empty.
  double MarginalLikelihoodRatio(const SufficientStatistics& a,
                                 const SufficientStatistics& b) const {
    if (a.weight == 0 || b.weight == 0) return 1;
    // As SquaredMahalanobisDistance, sharing its division with the Gaussian's normalisation.
    const double product = a.weight * b.weight;
    const double factor = half_precision_ / (product * (a.weight + b.weight));
    const double dx = a.x * b.weight - b.x * a.weight;
    const double dy = a.y * b.weight - b.y * a.weight;
    return ExpOfMinus(std::min((dx * dx + dy * dy) * factor, kLargestExponent)) *
           (product * product * std::numbers::inv_pi * factor);
  }

  // A lone localization may also be background. This is 1 plus the odds that it is.
  double AloneFactor(BlinkIndex first, BlinkIndex last) const {
    return first == last && first != kNoBlink ? ends_[first].alone_factor : 1;
  }
  double BackgroundOddsIfAlone(BlinkIndex blink) const { return ends_[blink].background_odds; }
  double BackgroundChanceIfAlone(BlinkIndex blink) const {
    return 1 - 1 / (1 + BackgroundOddsIfAlone(blink));
  }

  double StrayShare(BlinkIndex blink) const { return stray_share_[KindOf(blinks_[blink])]; }

 private:
  // A guard against underflow, so that ratios of weights are always defined.
  static constexpr double kLargestExponent = 200;

  struct Ends {
    double birth;
    double survival;  // The probability of no further sighting before the recording ends.
    double alone_factor;
    double background_odds;
  };

  std::span<const Blink> blinks_;
  double half_precision_;
  std::array<double, 2> stray_share_;
  std::array<std::vector<float>, 2> gaps_;  // By kind and gap. The last entry serves all longer.
  std::vector<Ends> ends_;
};

}  // namespace unblink
