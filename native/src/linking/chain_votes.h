#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "base/runner.h"
#include "linking/partition.h"

namespace unblink {

// A chain of blinks, and the sampled partitions that hold exactly it.
struct Chain {
  std::span<const BlinkIndex> blinks;  // In time order.
  std::uint64_t samples = 0;           // One bit for each sampled partition.

  int votes() const { return std::popcount(samples); }
};

// Remembers sampled partitions. Most chains come again and again, so each is stored once.
class ChainVotes {
 public:
  static constexpr int kMostSamples = 64;  // The bits of Chain::samples.

  static std::uint64_t BitOf(int sample) {
    return std::uint64_t{1} << static_cast<unsigned>(sample);
  }

  explicit ChainVotes(std::size_t blinks);

  void Add(const Partition& partition, Runner& runner);

  int samples() const { return samples_; }
  // Sorted by first blink. The chains point into this object.
  std::vector<Chain> Chains() const;

 private:
  static constexpr std::size_t kHeadsPerShard = 2048;
  static constexpr std::int32_t kNone = -1;

  struct Entry {
    std::uint64_t samples;
    std::uint32_t begin;          // In the shard's blinks. It ends where the next begins.
    std::int32_t next_with_head;  // The next entry with the same first blink.
  };
  // The chains of a range of first blinks, which one thread looks after.
  struct Shard {
    std::vector<Entry> entries;
    std::vector<BlinkIndex> blinks;

    std::span<const BlinkIndex> BlinksOf(std::size_t entry) const;
  };

  // Adds one if the chain is new.
  Entry& EntryOf(const Partition& partition, BlinkIndex head, Shard& shard);

  std::vector<Shard> shards_;
  std::vector<std::int32_t> first_entry_;  // For each blink.
  std::vector<BlinkIndex> heads_;          // Of each blink, in the last sample.
  std::vector<std::uint8_t> has_changed_;  // By head. All are 0 between samples.
  int samples_ = 0;
};

}  // namespace unblink
