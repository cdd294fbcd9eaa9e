#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "linking/candidates.h"
#include "linking/partition.h"
#include "linking/visit_schedule.h"

namespace unblink {

// Draws partitions of blinks into molecules, in proportion to their likelihood.
//
// The field is cut into tiles that are swept at the same time, each with its own random stream.
// A molecule that crosses a tile's edge rests for that sweep, and the next sweep shifts the edges.
class Sampler {
 public:
  // `blinks` must outlive the sampler. `splits_and_merges` adds the move for labels that return
  // many times.
  Sampler(const Blinks& blinks, double median_uncertainty, bool splits_and_merges,
          std::uint64_t seed, Runner& runner);

  // Tries every kind of move on the blinks for which it is due.
  void Sweep(const LinkWeights& weights, const Candidates& candidates, Runner& runner);

  // A schedule that follows the partition would bias the draws a little. After this they are exact.
  void FreezeSchedules() { is_frozen_ = true; }

  const Partition& partition() const { return partition_; }
  Partition& partition() { return partition_; }

 private:
  struct Tiling {
    std::vector<std::vector<BlinkIndex>> tiles;  // The blinks of each, in time order.
    std::vector<std::int32_t> tile_of_blink;
  };

  struct Schedules {
    VisitSchedule tail;
    VisitSchedule blink;
    VisitSchedule burst;
    VisitSchedule swap;
  };

  static Tiling Tile(const Blinks& blinks, int shift, Runner& runner);
  void AssignOwners(const Tiling& tiling, Runner& runner);

  const Blinks& blinks_;
  bool splits_and_merges_;
  std::uint64_t seed_;
  std::uint64_t sweeps_ = 0;
  Partition partition_;
  std::array<Tiling, 3> tilings_;
  std::vector<std::int32_t> owner_;  // The tile that may change each blink in this sweep, or -1.
  std::vector<Schedules> schedules_;
  bool is_frozen_ = false;
};

}  // namespace unblink
