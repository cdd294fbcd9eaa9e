#include "linking/chain_votes.h"

#include <algorithm>

namespace unblink {

ChainVotes::ChainVotes(std::size_t blinks)
    : shards_((blinks + kHeadsPerShard - 1) / kHeadsPerShard), first_entry_(blinks, kNone) {}

std::span<const BlinkIndex> ChainVotes::Shard::BlinksOf(std::size_t entry) const {
  const std::size_t end = entry + 1 < entries.size() ? entries[entry + 1].begin : blinks.size();
  return std::span(blinks).first(end).subspan(entries[entry].begin);
}

void ChainVotes::Add(const Partition& partition, Runner& runner) {
  const std::uint64_t sample = BitOf(samples_++);
  runner.ForEach(shards_.size(), [&](std::size_t index) {
    Shard& shard = shards_[index];
    const auto matches = [&](std::int32_t entry) {
      BlinkIndex expected = shard.BlinksOf(entry).front();
      for (const BlinkIndex blink : shard.BlinksOf(entry)) {
        if (blink != expected) return false;
        expected = partition.next(blink);
      }
      return expected == kNoBlink;
    };
    const auto end =
        static_cast<BlinkIndex>(std::min(first_entry_.size(), (index + 1) * kHeadsPerShard));
    for (auto head = static_cast<BlinkIndex>(index * kHeadsPerShard); head < end; ++head) {
      if (partition.previous(head) != kNoBlink) continue;
      std::int32_t* link = &first_entry_[head];
      while (*link != kNone && !matches(*link)) link = &shard.entries[*link].next_with_head;
      if (*link != kNone) {
        shard.entries[*link].samples |= sample;
        continue;
      }
      *link = static_cast<std::int32_t>(shard.entries.size());
      shard.entries.push_back({sample, static_cast<std::uint32_t>(shard.blinks.size()), kNone});
      for (BlinkIndex blink = head; blink != kNoBlink; blink = partition.next(blink))
        shard.blinks.push_back(blink);
    }
  });
}

std::vector<Chain> ChainVotes::Chains() const {
  std::size_t count = 0;
  for (const Shard& shard : shards_) count += shard.entries.size();
  std::vector<Chain> chains;
  chains.reserve(count);
  for (std::size_t head = 0; head < first_entry_.size(); ++head) {
    const Shard& shard = shards_[head / kHeadsPerShard];
    for (std::int32_t entry = first_entry_[head]; entry != kNone;
         entry = shard.entries[entry].next_with_head)
      chains.push_back({shard.BlinksOf(entry), shard.entries[entry].samples});
  }
  return chains;
}

}  // namespace unblink
