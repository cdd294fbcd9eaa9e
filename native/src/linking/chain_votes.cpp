#include "linking/chain_votes.h"

#include <algorithm>

namespace unblink {

ChainVotes::ChainVotes(std::size_t blinks)
    : shelves_((blinks + kHeadsPerShelf - 1) / kHeadsPerShelf), first_entry_(blinks, kNone) {}

std::span<const BlinkIndex> ChainVotes::Shelf::BlinksOf(std::size_t entry) const {
  const std::size_t end = entry + 1 < entries.size() ? entries[entry + 1].begin : blinks.size();
  return std::span(blinks).first(end).subspan(entries[entry].begin);
}

void ChainVotes::Add(const Partition& partition, Runner& runner) {
  const std::uint64_t sample = BitOf(samples_++);
  runner.ForEach(shelves_.size(), [&](std::size_t index) {
    Shelf& shelf = shelves_[index];
    const auto matches = [&](std::int32_t entry) {
      BlinkIndex expected = shelf.BlinksOf(entry).front();
      for (const BlinkIndex blink : shelf.BlinksOf(entry)) {
        if (blink != expected) return false;
        expected = partition.next(blink);
      }
      return expected == kNoBlink;
    };
    const auto end =
        static_cast<BlinkIndex>(std::min(first_entry_.size(), (index + 1) * kHeadsPerShelf));
    for (auto head = static_cast<BlinkIndex>(index * kHeadsPerShelf); head < end; ++head) {
      if (partition.previous(head) != kNoBlink) continue;
      std::int32_t* link = &first_entry_[head];
      while (*link != kNone && !matches(*link)) link = &shelf.entries[*link].rival;
      if (*link != kNone) {
        shelf.entries[*link].samples |= sample;
        continue;
      }
      *link = static_cast<std::int32_t>(shelf.entries.size());
      shelf.entries.push_back({sample, static_cast<std::uint32_t>(shelf.blinks.size()), kNone});
      for (BlinkIndex blink = head; blink != kNoBlink; blink = partition.next(blink))
        shelf.blinks.push_back(blink);
    }
  });
}

std::vector<Chain> ChainVotes::Chains() const {
  std::size_t count = 0;
  for (const Shelf& shelf : shelves_) count += shelf.entries.size();
  std::vector<Chain> chains;
  chains.reserve(count);
  for (std::size_t head = 0; head < first_entry_.size(); ++head) {
    const Shelf& shelf = shelves_[head / kHeadsPerShelf];
    for (std::int32_t entry = first_entry_[head]; entry != kNone;
         entry = shelf.entries[entry].rival)
      chains.push_back({shelf.BlinksOf(entry), shelf.entries[entry].samples});
  }
  return chains;
}

}  // namespace unblink
