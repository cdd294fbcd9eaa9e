#include "linking/chain_votes.h"

#include <algorithm>

namespace unblink {

ChainVotes::ChainVotes(std::size_t blinks)
    : shards_((blinks + kHeadsPerShard - 1) / kHeadsPerShard),
      first_entry_(blinks, kNone),
      heads_(blinks, kNoBlink),
      has_changed_(blinks) {}

std::span<const BlinkIndex> ChainVotes::Shard::BlinksOf(std::size_t entry) const {
  const std::size_t end = entry + 1 < entries.size() ? entries[entry + 1].begin : blinks.size();
  return std::span(blinks).first(end).subspan(entries[entry].begin);
}

// A chain gets the bits of all samples to come, and loses them when it changes. So the many chains
// that stay as they are cost nothing.
void ChainVotes::Add(const Partition& partition, Runner& runner) {
  const std::uint64_t from_now_on = ~(BitOf(samples_++) - 1);
  for (BlinkIndex blink = 0; blink < partition.size(); ++blink) {
    if (heads_[blink] == partition.head(blink)) continue;
    if (heads_[blink] != kNoBlink) has_changed_[heads_[blink]] = 1;
    heads_[blink] = partition.head(blink);
    has_changed_[heads_[blink]] = 1;
  }
  runner.ForEach(shards_.size(), [&](std::size_t index) {
    Shard& shard = shards_[index];
    const auto end =
        static_cast<BlinkIndex>(std::min(first_entry_.size(), (index + 1) * kHeadsPerShard));
    for (auto head = static_cast<BlinkIndex>(index * kHeadsPerShard); head < end; ++head) {
      if (has_changed_[head] == 0) continue;
      has_changed_[head] = 0;
      for (std::int32_t entry = first_entry_[head]; entry != kNone;
           entry = shard.entries[entry].next_with_head)
        shard.entries[entry].samples &= ~from_now_on;
      if (heads_[head] == head) EntryOf(partition, head, shard).samples |= from_now_on;
    }
  });
}

ChainVotes::Entry& ChainVotes::EntryOf(const Partition& partition, BlinkIndex head, Shard& shard) {
  const auto matches = [&](std::int32_t entry) {
    BlinkIndex expected = head;
    for (const BlinkIndex blink : shard.BlinksOf(entry)) {
      if (blink != expected) return false;
      expected = partition.next(blink);
    }
    return expected == kNoBlink;
  };
  std::int32_t* link = &first_entry_[head];
  while (*link != kNone && !matches(*link)) link = &shard.entries[*link].next_with_head;
  if (*link != kNone) return shard.entries[*link];
  *link = static_cast<std::int32_t>(shard.entries.size());
  shard.entries.push_back({0, static_cast<std::uint32_t>(shard.blinks.size()), kNone});
  for (BlinkIndex blink = head; blink != kNoBlink; blink = partition.next(blink))
    shard.blinks.push_back(blink);
  return shard.entries.back();
}

std::vector<Chain> ChainVotes::Chains() const {
  const std::uint64_t so_far = samples_ < kMostSamples ? BitOf(samples_) - 1 : ~std::uint64_t{0};
  std::size_t count = 0;
  for (const Shard& shard : shards_) count += shard.entries.size();
  std::vector<Chain> chains;
  chains.reserve(count);
  for (std::size_t head = 0; head < first_entry_.size(); ++head) {
    const Shard& shard = shards_[head / kHeadsPerShard];
    for (std::int32_t entry = first_entry_[head]; entry != kNone;
         entry = shard.entries[entry].next_with_head)
      chains.push_back({shard.BlinksOf(entry), shard.entries[entry].samples & so_far});
  }
  return chains;
}

}  // namespace unblink
