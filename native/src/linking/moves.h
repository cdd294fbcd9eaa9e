#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "base/random.h"
#include "linking/candidates.h"
#include "linking/link_weights.h"
#include "linking/partition.h"

namespace unblink {

// The Markov chain's moves within one tile. Each leaves the distribution of partitions unchanged,
// and returns the chance that it had of changing the links.
class Moves {
 public:
  // Only blinks whose entry in `owner` is `tile` are read or changed. `is_met` holds a 0 for each
  // blink, and does so again after each move.
  Moves(Partition& partition, std::span<const Blink> blinks, const LinkWeights& weights,
        const Candidates& candidates, std::span<const std::int32_t> owner,
        std::span<std::uint8_t> is_met, std::int32_t tile, Random& random);

  // Gibbs step: the burst that `first` begins goes to any molecule with room for it, or alone.
  // A burst is a stretch of a molecule with no gap over `longest_gap`; with 0, it is one blink.
  double MoveBurst(BlinkIndex first, Frame longest_gap);

  // Gibbs step: `first` and all after it continue any molecule that has ended, or none.
  // This splits and merges molecules.
  double MoveTail(BlinkIndex first);

  // Metropolis step: two molecules exchange everything from the frame of `first` on.
  double SwapTails(BlinkIndex first);

 private:
  static constexpr std::size_t kMostCandidates = Candidates::kMostEarlier + Candidates::kMostLater;
  // A blink may also stay, or be alone.
  static constexpr std::size_t kMostChoices = (kMostCandidates + 2) * kErrorKinds;

  // Between two blinks of a chain; either may be kNoBlink.
  struct Slot {
    BlinkIndex before = kNoBlink;
    BlinkIndex after = kNoBlink;
    bool operator==(const Slot&) const = default;
  };
  struct Choice {
    double cumulative_weight;
    Slot slot;
    ErrorKind error_kind;
  };

  // Calls visit(member, head) once for each molecule among `blinks`, other than `own_head`.
  template <class Visit>
  void ForEachOtherMolecule(std::span<const BlinkIndex> blinks, BlinkIndex own_head,
                            const Visit& visit);
  // Where a blink beginning in `frame` falls in the chain of `member`.
  Slot SlotAt(BlinkIndex member, Frame frame) const;
  Frame GapBetween(BlinkIndex earlier, BlinkIndex later) const;
  Stretch Inserted(const Stretch& burst, const Stretch& host, Slot slot) const;
  void ClearChoices() {
    choice_count_ = 0;
    total_weight_ = 0;
  }
  void Offer(double weight, Slot slot, ErrorKind error_kind = kUsual);
  const Choice& Choose();
  // `staying` is the weight of the choices that leave the links as they are.
  double ChanceOfLeaving(double staying) const;

  Partition& partition_;
  std::span<const Blink> blinks_;
  const LinkWeights& weights_;
  const Candidates& candidates_;
  std::span<const std::int32_t> owner_;
  std::span<std::uint8_t> is_met_;
  std::int32_t tile_;
  Random& random_;
  std::array<Choice, kMostChoices> choices_{};
  std::size_t choice_count_ = 0;
  double total_weight_ = 0;
};

}  // namespace unblink
