#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "linking/blinks.h"
#include "linking/mass.h"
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

  // Of a chain from its head through `blink`; nothing for kNoBlink.
  Mass MassThrough(BlinkIndex blink) const {
    return blink == kNoBlink ? Mass{} : nodes_[blink].mass_through;
  }
  Mass MassOfMolecule(BlinkIndex head) const { return MassThrough(last(head)); }
  Mass MassOfBlink(BlinkIndex blink, bool stray) const {
    return MassOf(blinks_[blink], blinks_[blink].weight / (stray ? kStrayVariance : 1));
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
    Mass mass_through;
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
