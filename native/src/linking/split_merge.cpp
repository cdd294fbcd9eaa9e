#include "linking/split_merge.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "numerics/log_of_product.h"

namespace unblink {
namespace {

// Judgements, which change how fast the chain mixes and not what it draws. A try takes time in
// proportion to the blinks, so it is made about this often for a molecule in each sweep.
constexpr double kTriesPerSweep = 2;
// The odds that a blink is proposed for the side of the one just before it in its burst.
constexpr double kOddsWithinBurst = 30;
constexpr double kLeastChanceOfSide = 1e-3;

}  // namespace

void SplitMerge::Try(BlinkIndex a, BlinkIndex b) {
  const BlinkIndex head = partition_.head(a);
  const BlinkIndex other_head = partition_.head(b);
  const bool splits = head == other_head;
  // The count is the same before and after the move, and so is the chance of a try.
  const int count = partition_.Whole(head).links.all + 1 +
                    (splits ? 0 : partition_.Whole(other_head).links.all + 1);
  if (Uniform(random_) * count > kTriesPerSweep) return;
  if (!Gather(head, splits ? kNoBlink : other_head)) return;

  const double log_proposal = Allocate({a, b}, splits);
  const double log_odds_of_split =
      LogLikelihood(sides_[0]) + LogLikelihood(sides_[1]) - LogLikelihood(together_) - log_proposal;
  if (std::log1p(-Uniform(random_)) > (splits ? log_odds_of_split : -log_odds_of_split)) return;
  if (splits) {
    for (const std::vector<BlinkIndex>& side : sides_) MakeChain(side);
  } else {
    MakeChain(together_);
  }
}

bool SplitMerge::Gather(BlinkIndex head, BlinkIndex other_head) {
  const std::span<const Blink> blinks = partition_.blinks();
  together_.clear();
  while (head != kNoBlink || other_head != kNoBlink) {
    if (head == kNoBlink ||
        (other_head != kNoBlink && blinks[other_head].first < blinks[head].first))
      std::swap(head, other_head);
    if (!together_.empty() && blinks[head].first <= blinks[together_.back()].last) return false;
    together_.push_back(head);
    head = partition_.next(head);
  }
  return true;
}

double SplitMerge::Allocate(const std::array<BlinkIndex, 2>& anchors, bool draws) {
  std::array positions = {partition_.StatisticsOfBlink(anchors[0]),
                          partition_.StatisticsOfBlink(anchors[1])};
  for (std::vector<BlinkIndex>& side : sides_) side.clear();
  LogOfProduct chance;
  BlinkIndex previous = kNoBlink;
  int side = 0;
  for (const BlinkIndex blink : together_) {
    if (blink == anchors[0] || blink == anchors[1]) {
      side = blink == anchors[0] ? 0 : 1;
    } else {
      const SufficientStatistics own = partition_.StatisticsOfBlink(blink);
      std::array fit = {weights_.MarginalLikelihoodRatio(own, positions[0]),
                        weights_.MarginalLikelihoodRatio(own, positions[1])};
      const Links link = LinkBetween(partition_.blinks(), previous, blink);
      if (link.all > link.between_bursts) fit[side] *= kOddsWithinBurst;
      const double chance_of_first =
          std::clamp(fit[0] / (fit[0] + fit[1]), kLeastChanceOfSide, 1 - kLeastChanceOfSide);
      const bool is_first = draws ? Uniform(random_) < chance_of_first
                                  : partition_.head(blink) == partition_.head(anchors[0]);
      side = is_first ? 0 : 1;
      chance.Multiply(is_first ? chance_of_first : 1 - chance_of_first);
      positions[side] += own;
    }
    sides_[side].push_back(blink);
    previous = blink;
  }
  return chance.value();
}

double SplitMerge::LogLikelihood(const std::vector<BlinkIndex>& chain) const {
  LogOfProduct links;
  SufficientStatistics positions;
  BlinkIndex previous = kNoBlink;
  for (const BlinkIndex blink : chain) {
    const SufficientStatistics own = partition_.StatisticsOfBlink(blink);
    links.Multiply(weights_.Link(previous, blink) *
                   weights_.MarginalLikelihoodRatio(own, positions));
    positions += own;
    previous = blink;
  }
  return links.value() + std::log(weights_.Ends(StretchOf(partition_.blinks(), chain)));
}

void SplitMerge::MakeChain(const std::vector<BlinkIndex>& chain) {
  BlinkIndex previous = kNoBlink;
  for (const BlinkIndex blink : chain) {
    partition_.Connect(previous, blink);
    previous = blink;
  }
  partition_.Connect(previous, kNoBlink);
  partition_.Refresh(chain.front());
}

}  // namespace unblink
