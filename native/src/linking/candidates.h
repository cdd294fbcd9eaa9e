#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "linking/link_weights.h"
#include "linking/partition.h"

namespace unblink {

// For each blink, the few others near enough in place and time to be of its molecule. Their number
// is capped, which keeps the cost of linking linear however crowded the field is.
class Candidates {
 public:
  // Judgements: longer lists miss fewer links in a crowd, and slow every sweep.
  static constexpr std::size_t kMostEarlier = 14;
  static constexpr std::size_t kMostLater = 9;

  // `least_odds` are those of a link, against the blink beginning a new molecule.
  Candidates(const Recording& recording, const Partition& partition, const LinkModel& model,
             const LinkWeights& weights, double least_odds, Runner& runner);

  std::span<const BlinkIndex> All(BlinkIndex blink) const {
    const List& list = lists_[blink];
    return {pages_[static_cast<std::size_t>(blink) / kListsPerPage].data() + list.begin,
            list.count};
  }
  // The candidates that begin before `blink`, and the remaining ones. Each list has its best first.
  std::span<const BlinkIndex> Earlier(BlinkIndex blink) const {
    return All(blink).first(lists_[blink].earlier);
  }
  std::span<const BlinkIndex> Later(BlinkIndex blink) const {
    return All(blink).subspan(lists_[blink].earlier);
  }

  void Warm(const GridSquare& square) const;

 private:
  static constexpr std::size_t kListsPerPage = 1024;
  static_assert((kMostEarlier + kMostLater) * kListsPerPage <= UINT16_MAX);

  struct List {
    std::uint16_t begin;  // In its page.
    std::uint8_t earlier;
    std::uint8_t count;
  };

  std::vector<List> lists_;
  std::vector<std::vector<BlinkIndex>> pages_;
};

}  // namespace unblink
