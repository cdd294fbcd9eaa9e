#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "linking/blinks.h"
#include "linking/sufficient_statistics.h"
#include "photophysics/position_error.h"

namespace unblink {

// Blinks grouped into molecules. A molecule is a chain in time order, named by its first blink, its
// head. Threads may change different molecules at once.
class Partition {
 public:
  // Begins with every blink alone. `blinks` must outlive the partition.
  explicit Partition(std::span<const Blink> blinks);

  BlinkIndex size() const { return static_cast<BlinkIndex>(nodes_.size()); }
  BlinkIndex previous(BlinkIndex blink) const { return nodes_[blink].previous; }
  BlinkIndex next(BlinkIndex blink) const { return nodes_[blink].next; }
  BlinkIndex head(BlinkIndex blink) const { return nodes_[blink].head; }
  BlinkIndex last(BlinkIndex head) const { return nodes_[head].last; }
  bool is_stray(BlinkIndex blink) const { return nodes_[blink].is_stray; }

  // In rising order.
  std::vector<BlinkIndex> Heads(Runner& runner) const;

  // Of the positions in a chain, from its head through `blink`. Empty for kNoBlink.
  SufficientStatistics StatisticsThrough(BlinkIndex blink) const {
    return blink == kNoBlink ? SufficientStatistics{} : nodes_[blink].statistics_through;
  }
  SufficientStatistics StatisticsOfMolecule(BlinkIndex head) const {
    return StatisticsThrough(last(head));
  }
  SufficientStatistics StatisticsOfBlink(BlinkIndex blink, bool stray) const {
    return StatisticsOf(blinks_[blink], blinks_[blink].weight / (stray ? kStrayVariance : 1));
  }

  // After Connect or SetStray, every chain that changed needs a Refresh. kNoBlink is allowed.
  void Connect(BlinkIndex earlier, BlinkIndex later) {
    if (earlier != kNoBlink) nodes_[earlier].next = later;
    if (later != kNoBlink) nodes_[later].previous = earlier;
  }
  void SetStray(BlinkIndex blink, bool stray) { nodes_[blink].is_stray = stray; }
  void Refresh(BlinkIndex member);

 private:
  struct Node {
    SufficientStatistics statistics_through;
    BlinkIndex previous = kNoBlink;
    BlinkIndex next = kNoBlink;
    BlinkIndex head = kNoBlink;
    BlinkIndex last = kNoBlink;  // Kept up to date for heads only.
    bool is_stray = false;
  };

  std::span<const Blink> blinks_;
  std::vector<Node> nodes_;
};

}  // namespace unblink
