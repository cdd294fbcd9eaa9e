#include "linking/moves.h"

#include <algorithm>
#include <limits>

namespace unblink {

Moves::Moves(Partition& partition, std::span<const Blink> blinks, const LinkWeights& weights,
             const Candidates& candidates, std::span<const std::int32_t> owner, std::int32_t tile,
             Random& random)
    : partition_(partition),
      blinks_(blinks),
      weights_(weights),
      candidates_(candidates),
      owner_(owner),
      tile_(tile),
      random_(random) {}

template <class Visit>
void Moves::ForEachOtherMolecule(std::span<const BlinkIndex> blinks, BlinkIndex own_head,
                                 const Visit& visit) {
  visited_.clear();
  for (const BlinkIndex member : blinks) {
    if (owner_[member] != tile_) continue;
    const BlinkIndex head = partition_.head(member);
    if (head == own_head || std::ranges::find(visited_, head) != visited_.end()) continue;
    visited_.push_back(head);
    visit(member, head);
  }
}

Moves::Slot Moves::SlotAt(BlinkIndex member, Frame frame) const {
  Slot slot{member, partition_.next(member)};
  while (slot.before != kNoBlink && blinks_[slot.before].first >= frame) {
    slot = {partition_.previous(slot.before), slot.before};
  }
  while (slot.after != kNoBlink && blinks_[slot.after].first < frame) {
    slot = {slot.after, partition_.next(slot.after)};
  }
  return slot;
}

Frame Moves::GapBetween(BlinkIndex earlier, BlinkIndex later) const {
  if (earlier == kNoBlink || later == kNoBlink) return std::numeric_limits<Frame>::max();
  return blinks_[later].first - blinks_[earlier].last;
}

void Moves::Offer(double weight, Slot slot, bool stray) {
  const double so_far = choices_.empty() ? 0 : choices_.back().cumulative_weight;
  choices_.push_back({so_far + weight, slot, stray});
}

const Moves::Choice& Moves::Choose() {
  const double target = Uniform(random_) * choices_.back().cumulative_weight;
  return *std::find_if(choices_.begin(), choices_.end() - 1,
                       [&](const Choice& choice) { return choice.cumulative_weight > target; });
}

double Moves::ChanceOfLeaving(Slot home) const {
  double staying = 0;
  for (double before = 0; const Choice& choice : choices_) {
    if (choice.slot == home) staying += choice.cumulative_weight - before;
    before = choice.cumulative_weight;
  }
  return staying > 0 ? 1 - staying / choices_.back().cumulative_weight : 1;
}

double Moves::MoveBurst(BlinkIndex first, Frame longest_gap) {
  if (GapBetween(partition_.previous(first), first) <= longest_gap) return 0;
  BlinkIndex last = first;
  while (GapBetween(last, partition_.next(last)) <= longest_gap) last = partition_.next(last);
  const Slot home{partition_.previous(first), partition_.next(last)};
  const BlinkIndex head = partition_.head(first);
  const BlinkIndex end = partition_.last(head);

  // For a single blink, whether it is stray is drawn along with its molecule.
  const bool single = first == last;
  const double stray_share = single ? weights_.StrayShare(first) : 0;
  const SufficientStatistics statistics =
      single ? partition_.StatisticsOfBlink(first, false)
             : partition_.StatisticsThrough(last) - partition_.StatisticsThrough(home.before);
  const auto offer = [&](Slot slot, const SufficientStatistics& host, double alone_factors) {
    const double in_time = weights_.Link(slot.before, first) * weights_.Link(last, slot.after) /
                           weights_.Link(slot.before, slot.after) * alone_factors;
    Offer(in_time * (1 - stray_share) * weights_.MarginalLikelihoodRatio(statistics, host), slot);
    if (stray_share == 0) return;
    Offer(in_time * stray_share *
              weights_.MarginalLikelihoodRatio(partition_.StatisticsOfBlink(first, true), host),
          slot, true);
  };

  choices_.clear();
  offer({}, {}, weights_.AloneFactor(first, last));
  if (home != Slot{}) {
    const SufficientStatistics rest =
        partition_.StatisticsThrough(home.before) +
        (partition_.StatisticsThrough(end) - partition_.StatisticsThrough(last));
    offer(home, rest,
          1 / weights_.AloneFactor(home.before == kNoBlink ? home.after : head,
                                   home.after == kNoBlink ? home.before : end));
  }
  ForEachOtherMolecule(candidates_.All(first), head, [&](BlinkIndex member, BlinkIndex other) {
    const Slot slot = SlotAt(member, blinks_[first].first);
    if (std::min(GapBetween(slot.before, first), GapBetween(last, slot.after)) <= longest_gap)
      return;
    offer(slot, partition_.StatisticsOfMolecule(other),
          1 / weights_.AloneFactor(other, partition_.last(other)));
  });

  const Choice& choice = Choose();
  const bool flips = single && choice.stray != partition_.is_stray(first);
  if (flips) partition_.SetStray(first, choice.stray);
  if (choice.slot != home) {
    partition_.Connect(home.before, home.after);
    partition_.Connect(choice.slot.before, first);
    partition_.Connect(last, choice.slot.after);
    partition_.Refresh(home.before == kNoBlink ? home.after : home.before);
  }
  if (flips || choice.slot != home) partition_.Refresh(first);
  return flips ? 1 : ChanceOfLeaving(home);
}

double Moves::MoveTail(BlinkIndex first) {
  const BlinkIndex home = partition_.previous(first);
  const BlinkIndex head = partition_.head(first);
  const BlinkIndex end = partition_.last(head);
  const SufficientStatistics tail =
      partition_.StatisticsThrough(end) - partition_.StatisticsThrough(home);
  const auto offer = [&](BlinkIndex host_head, BlinkIndex host_end) {
    Offer(weights_.Link(host_end, first) *
              weights_.MarginalLikelihoodRatio(tail, partition_.StatisticsThrough(host_end)) /
              (weights_.Link(host_end, kNoBlink) * weights_.AloneFactor(host_head, host_end)),
          {host_end, kNoBlink});
  };

  choices_.clear();
  Offer(weights_.Link(kNoBlink, first) * weights_.AloneFactor(first, end), {});
  if (home != kNoBlink) offer(head, home);
  ForEachOtherMolecule(candidates_.Earlier(first), head, [&](BlinkIndex, BlinkIndex other) {
    if (GapBetween(partition_.last(other), first) > 0) offer(other, partition_.last(other));
  });

  const BlinkIndex host_end = Choose().slot.before;
  const double change = ChanceOfLeaving({home, kNoBlink});
  if (host_end == home) return change;
  partition_.Connect(home, kNoBlink);
  partition_.Connect(host_end, first);
  partition_.Refresh(home);
  partition_.Refresh(first);
  return change;
}

// The partner is a later candidate of `first`, so it lies in the second molecule's tail. The same
// pair of blinks then undoes the swap, which makes the proposal symmetric.
double Moves::SwapTails(BlinkIndex first) {
  const std::span<const BlinkIndex> later = candidates_.Later(first);
  if (later.empty()) return 0;
  const BlinkIndex partner = later[random_() % later.size()];
  if (owner_[partner] != tile_ || partition_.head(partner) == partition_.head(first)) return 0;
  const Slot ours{partition_.previous(first), first};
  const Slot theirs = SlotAt(partner, blinks_[first].first);
  if (GapBetween(theirs.before, first) <= 0) return 0;

  const auto weight = [&](BlinkIndex before, BlinkIndex after) {
    const BlinkIndex end = partition_.last(partition_.head(after));
    const SufficientStatistics tail = partition_.StatisticsThrough(end) -
                                      partition_.StatisticsThrough(partition_.previous(after));
    return weights_.Link(before, after) *
           (before == kNoBlink
                ? weights_.AloneFactor(after, end)
                : weights_.MarginalLikelihoodRatio(partition_.StatisticsThrough(before), tail));
  };
  const double kept = weight(ours.before, ours.after) * weight(theirs.before, theirs.after);
  const double swapped = weight(ours.before, theirs.after) * weight(theirs.before, ours.after);
  const double change = swapped < kept ? swapped / kept : 1;
  if (Uniform(random_) * kept >= swapped) return change;
  partition_.Connect(ours.before, theirs.after);
  partition_.Connect(theirs.before, ours.after);
  partition_.Refresh(ours.after);
  partition_.Refresh(theirs.after);
  return change;
}

}  // namespace unblink
