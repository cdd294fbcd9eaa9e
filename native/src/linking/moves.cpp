#include "linking/moves.h"

#include <algorithm>
#include <array>
#include <limits>
#include <utility>

namespace unblink {

Moves::Moves(Partition& partition, std::span<const Blink> blinks, const LinkWeights& weights,
             const Candidates& candidates, std::span<const std::int32_t> owner,
             std::span<std::uint8_t> is_met, std::int32_t tile, Random& random)
    : partition_(partition),
      blinks_(blinks),
      weights_(weights),
      candidates_(candidates),
      owner_(owner),
      is_met_(is_met),
      tile_(tile),
      random_(random) {}

template <class Visit>
void Moves::ForEachOtherMolecule(std::span<const BlinkIndex> blinks, BlinkIndex own_head,
                                 const Visit& visit) {
  // They are listed first and with no branch, which would often be mispredicted.
  std::array<BlinkIndex, kMostCandidates> members;
  std::size_t count = 0;
  std::uint8_t* const is_met = is_met_.data();
  is_met[own_head] = 1;
  for (const BlinkIndex member : blinks) {
    const BlinkIndex head = partition_.head(owner_[member] == tile_ ? member : own_head);
    members[count] = member;
    count += 1 - std::exchange(is_met[head], 1);
  }
  is_met[own_head] = 0;
  for (const BlinkIndex member : std::span(members).first(count)) {
    is_met[partition_.head(member)] = 0;
    visit(member, partition_.head(member));
  }
}

Moves::Slot Moves::SlotAt(BlinkIndex member, Frame frame) const {
  const BlinkIndex head = partition_.head(member);
  if (blinks_[head].first >= frame) return {kNoBlink, head};
  if (blinks_[partition_.last(head)].first < frame) return {partition_.last(head), kNoBlink};
  Slot slot{member, partition_.next(member)};
  while (blinks_[slot.before].first >= frame) {
    slot = {partition_.previous(slot.before), slot.before};
  }
  while (blinks_[slot.after].first < frame) {
    slot = {slot.after, partition_.next(slot.after)};
  }
  return slot;
}

Frame Moves::GapBetween(BlinkIndex earlier, BlinkIndex later) const {
  if (earlier == kNoBlink || later == kNoBlink) return std::numeric_limits<Frame>::max();
  return blinks_[later].first - blinks_[earlier].last;
}

Stretch Moves::Inserted(const Stretch& burst, const Stretch& host, Slot slot) const {
  return {slot.before == kNoBlink ? burst.first : host.first,
          slot.after == kNoBlink ? burst.last : host.last,
          host.links + burst.links + LinkBetween(blinks_, slot.before, burst.first) +
              LinkBetween(blinks_, burst.last, slot.after) -
              LinkBetween(blinks_, slot.before, slot.after)};
}

void Moves::Offer(double weight, Slot slot, ErrorKind error_kind) {
  total_weight_ += weight;
  choices_[choice_count_++] = {total_weight_, slot, error_kind};
}

const Moves::Choice& Moves::Choose() {
  const double target = Uniform(random_) * total_weight_;
  std::size_t chosen = 0;
  while (chosen + 1 < choice_count_ && choices_[chosen].cumulative_weight <= target) ++chosen;
  return choices_[chosen];
}

double Moves::ChanceOfLeaving(double staying) const {
  return staying > 0 ? 1 - staying / total_weight_ : 1;
}

double Moves::MoveBurst(BlinkIndex first, Frame longest_gap) {
  if (GapBetween(partition_.previous(first), first) <= longest_gap) return 0;
  BlinkIndex last = first;
  while (GapBetween(last, partition_.next(last)) <= longest_gap) last = partition_.next(last);
  const Slot home{partition_.previous(first), partition_.next(last)};
  const BlinkIndex head = partition_.head(first);
  const BlinkIndex end = partition_.last(head);

  // For a single blink, the kind of its error is drawn along with its molecule.
  const bool single = first == last;
  const int kinds = single ? kErrorKinds : 1;
  const ErrorShares shares = single ? weights_.ErrorSharesOf(first) : ErrorShares{1};
  const std::array<SufficientStatistics, kErrorKinds> statistics = {
      single ? partition_.StatisticsOfBlink(first, kUsual)
             : partition_.StatisticsThrough(last) - partition_.StatisticsThrough(home.before),
      partition_.StatisticsOfBlink(first, kStray), partition_.StatisticsOfBlink(first, kDisplaced)};
  const Stretch burst = partition_.Between(first, last);
  const auto offer = [&](Slot slot, const Stretch& host, const SufficientStatistics& positions) {
    const Stretch joined = Inserted(burst, host, slot);
    const double in_time = weights_.Link(slot.before, first) * weights_.Link(last, slot.after) *
                           weights_.Ends(joined) /
                           (weights_.Link(slot.before, slot.after) * weights_.Ends(host));
    for (int kind = 0; kind < kinds; ++kind) {
      if (shares[kind] == 0) continue;
      Offer(in_time * shares[kind] * weights_.MarginalLikelihoodRatio(statistics[kind], positions),
            slot, static_cast<ErrorKind>(kind));
    }
  };

  // Staying is offered first, so that most draws end at once.
  ClearChoices();
  if (home != Slot{}) {
    offer(
        home,
        Joined(blinks_, partition_.Between(head, home.before), partition_.Between(home.after, end)),
        partition_.StatisticsThrough(home.before) +
            (partition_.StatisticsThrough(end) - partition_.StatisticsThrough(last)));
  }
  double staying = total_weight_;
  const double alone = weights_.Ends(burst);
  for (int kind = 0; kind < kinds; ++kind)
    Offer(alone * shares[kind], {}, static_cast<ErrorKind>(kind));
  if (home == Slot{}) staying = total_weight_;
  ForEachOtherMolecule(candidates_.All(first), head, [&](BlinkIndex member, BlinkIndex other) {
    const Slot slot = SlotAt(member, blinks_[first].first);
    if (std::min(GapBetween(slot.before, first), GapBetween(last, slot.after)) <= longest_gap)
      return;
    offer(slot, partition_.Whole(other), partition_.StatisticsOfMolecule(other));
  });

  const Choice& choice = Choose();
  const bool flips = single && choice.error_kind != partition_.error_kind(first);
  if (flips) partition_.SetErrorKind(first, choice.error_kind);
  if (choice.slot != home) {
    partition_.Connect(home.before, home.after);
    partition_.Connect(choice.slot.before, first);
    partition_.Connect(last, choice.slot.after);
    partition_.Refresh(home.before == kNoBlink ? home.after : home.before);
  }
  if (flips || choice.slot != home) partition_.Refresh(first);
  return ChanceOfLeaving(staying);
}

double Moves::MoveTail(BlinkIndex first) {
  const BlinkIndex home = partition_.previous(first);
  const BlinkIndex head = partition_.head(first);
  const BlinkIndex end = partition_.last(head);
  const SufficientStatistics tail =
      partition_.StatisticsThrough(end) - partition_.StatisticsThrough(home);
  const Stretch stretch = partition_.Between(first, end);
  const auto offer = [&](BlinkIndex host_head, BlinkIndex host_end) {
    Offer(weights_.Continuation(partition_.Between(host_head, host_end), stretch) *
              weights_.MarginalLikelihoodRatio(tail, partition_.StatisticsThrough(host_end)),
          {host_end, kNoBlink});
  };

  ClearChoices();
  if (home != kNoBlink) offer(head, home);
  const double alone = weights_.Ends(stretch);
  const double staying = home != kNoBlink ? total_weight_ : alone;
  Offer(alone, {});
  ForEachOtherMolecule(candidates_.Earlier(first), head, [&](BlinkIndex, BlinkIndex other) {
    if (GapBetween(partition_.last(other), first) > 0) offer(other, partition_.last(other));
  });

  const BlinkIndex host_end = Choose().slot.before;
  const double change = ChanceOfLeaving(staying);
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
  if (ours.before == theirs.before) return 0;  // Both are kNoBlink, so nothing would change.

  const auto weight = [&](BlinkIndex before, BlinkIndex after) {
    const BlinkIndex end = partition_.last(partition_.head(after));
    const SufficientStatistics tail = partition_.StatisticsThrough(end) -
                                      partition_.StatisticsThrough(partition_.previous(after));
    const Stretch start =
        before == kNoBlink ? Stretch{} : partition_.Between(partition_.head(before), before);
    return weights_.Continuation(start, partition_.Between(after, end)) *
           weights_.MarginalLikelihoodRatio(partition_.StatisticsThrough(before), tail);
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
